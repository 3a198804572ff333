#ifndef REJIG_ENGINE_FORMATS_IMPORT_LINKS_H_
#define REJIG_ENGINE_FORMATS_IMPORT_LINKS_H_

#include <map>
#include <string>
#include <utility>
#include <vector>

#include "engine/formats/import/link_text.h"
#include "engine/formats/import/table.h"

namespace rejig::sheets {

// Turns the links of tables into the product's precedence and lags. A model can only say that one
// step starts after another has ended, so any other link is made stricter or left out, and is
// reported either way.
class Links {
 public:
  // The tables that it is given must outlive it.
  explicit Links(Draft& draft) : draft_(draft) {}

  // Puts the row `later` after the rows that the columns called `name` list, with the type and lag
  // from the row's columns "link" and "lags". False if those columns list none.
  bool ReadPredecessors(const Table& table, int row, absl::string_view name,
                        const std::string& later);
  void ReadSuccessors(const Table& table, int row, absl::string_view name,
                      const std::string& earlier);
  // The ids of the parts and summary rows in a cell.
  Ids ReadRows(const Field& field);

  // Call once every part has its duration.
  void Finish();

 private:
  struct Link {
    std::string earlier;
    std::string later;
    LinkType type = LinkType::kFinishToStart;
    double lag_seconds = 0;
    // A further lag, as a share of the earlier step's duration.
    double lag_share = 0;
    // Where it is given.
    Field field;
    const Sheet* sheet;
    int row;
  };

  struct End {
    LinkText text;
    Field field;
  };

  // Links that the model cannot hold as they are, and that were all changed in the same way.
  struct Change {
    Field first;
    const Sheet* sheet;
    std::vector<int> rows;
  };

  bool IsKnown(const std::string& id) const;
  void ReadEnds(const Field& field, std::vector<End>& ends) const;
  void ReadLag(const Table& table, int row, const Field& lag, Link& link) const;
  Link MakeLink(const Table& table, int row, const End& end) const;
  void Add(Link link, Ids& plain);
  // A summary row's last parts if `last`, or else its first ones: those that no other part of the
  // row follows, or that follow no other.
  const Ids& Edge(const std::string& id, bool last);
  void Apply(const Link& link);
  void NoteChange(const Link& link, const std::string& text);

  Draft& draft_;
  std::vector<Link> pending_;
  std::map<std::pair<std::string, bool>, Ids> edges_;
  // By the sheet's place and the text.
  std::map<std::pair<std::string, std::string>, Change> changes_;
};

}  // namespace rejig::sheets

#endif  // REJIG_ENGINE_FORMATS_IMPORT_LINKS_H_
