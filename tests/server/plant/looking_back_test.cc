#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "absl/strings/strip.h"
#include "engine/formats/spreadsheet/workbook.h"
#include "rejig/v1/history_calls.pb.h"
#include "tests/server/plant/plant_fixture.h"

namespace rejig {
namespace {

using absl::Minutes;
using testing::HasSubstr;

class LookingBack : public PlantTest {
 protected:
  v1::LookBackResponse Figures(const std::string& request = "") {
    return Ask<v1::LookBackResponse>("LookBack", request);
  }

  // In minutes: "working 20, DOWN 15".
  std::string Times(const std::string& request = "") {
    const v1::LookBackResponse figures = Figures(request);
    std::string text = absl::StrCat("working ", figures.working_seconds() / 60);
    for (const v1::Waiting& waiting : figures.waiting()) {
      absl::StrAppend(&text, ", ",
                      absl::StripPrefix(WaitingCause_Name(waiting.cause()), "WAITING_CAUSE_"), " ",
                      waiting.seconds() / 60);
    }
    return text;
  }

  void Work(const std::string& part, int minutes, const std::string& order = "o") {
    Do("StartStep", On(part, order));
    Pass(Minutes(minutes));
    Do("CompleteStep", On(part, order));
  }
};

TEST_F(LookingBack, EachMinuteOfAUnitHasOneCause) {
  OpenOrder(R"(parts { id: "a" duration_seconds: 600 cure_seconds: 1200 }
               parts { id: "b" duration_seconds: 600 after: "a" needs: "jig" })");
  Pass(Minutes(3));
  Work("a", 10);
  Pass(Minutes(5));
  Report("jig", "DOWN");
  Pass(Minutes(40));
  Report("jig", "UP");
  Do("HoldOrder", "order_id: 'o'");
  Pass(Minutes(7));
  Do("ResumeOrder", "order_id: 'o'");
  Work("b", 12);
  Pass(Minutes(100));
  EXPECT_EQ(Times(), "working 22, DOWN 25, CURING 20, HELD 7, NOT_STARTED 3");
  const v1::ResourceCost jig = Figures().resources(0);
  EXPECT_EQ(jig.ShortDebugString(),
            "resource_id: \"jig\" outage_count: 1 down_seconds: 2400 lacking_seconds: 1500");
}

TEST_F(LookingBack, APeriodCutsWhatWasUnderWayAtBothEnds) {
  OpenOrder("parts { id: 'a' duration_seconds: 600 needs: 'jig' }");
  Report("jig", "DOWN");
  Pass(Minutes(60));
  Report("jig", "UP");
  Work("a", 10);
  Restart();
  EXPECT_EQ(Times("start_time " + In(Minutes(-50)) + " end_time " + In(Minutes(-20))),
            "working 0, DOWN 30");
  EXPECT_EQ(Times("start_time " + In(Minutes(-15)) + " end_time " + In(Minutes(-4))),
            "working 6, DOWN 5");
}

TEST_F(LookingBack, AnOutageOlderThanTheLogThatIsReadStillCounts) {
  OpenOrder("parts { id: 'a' duration_seconds: 600 needs: 'jig' }");
  Report("jig", "DOWN");
  Pass(absl::Hours(24 * 60));
  EXPECT_EQ(Times("start_time " + In(Minutes(-50))), "working 0, DOWN 50");
}

TEST_F(LookingBack, AFailureStopsARunningStepUnlessItSparesIt) {
  OpenOrder("parts { id: 'a' duration_seconds: 3600 needs: 'jig' }");
  Do("StartStep", On("a"));
  for (const char* more : {"", "spares_running_steps: true"}) {
    Report("jig", "DOWN", more);
    Pass(Minutes(10));
    Report("jig", "UP");
    Pass(Minutes(5));
  }
  EXPECT_EQ(Times(), "working 20, DOWN 10");
}

TEST_F(LookingBack, QueueingIsPutDownToTheSkillAndNightsToNobody) {
  Declare(
      "id: 'r' skills: 'riveting' capacity: 1 calendar { time_zone: 'UTC' shifts { start: '08:00' "
      "end: '09:00' } }");
  OpenOrder("parts { id: 'a' duration_seconds: 3600 needs: 'riveting' }");
  Open("second", "t");
  Work("a", 60);
  Pass(absl::Hours(23));
  Work("a", 60, "second");
  EXPECT_EQ(Times(), "working 120, OFF_SHIFT 1380, TAKEN 60");
  EXPECT_EQ(Figures().resources(0).ShortDebugString(),
            "resource_id: \"riveting\" queueing_seconds: 3600");
}

TEST_F(LookingBack, StockAndSubAssembliesAndHeldFixturesCount) {
  Declare("id: 'sealant' stock: 1");
  Declare("id: 'cradle' capacity: 1");
  OpenOrder(R"(parts { id: "a" duration_seconds: 600 }
               parts { id: "b" duration_seconds: 600 after: "a" consumes { key: "sealant" value: 1 } }
               holds { resource_id: "cradle" from: "a" until: "b" })");
  Open("second", "t");
  Open("parent", "u", "after_order_ids: 'second'");
  Work("a", 10);
  Pass(Minutes(5));
  Work("b", 10);
  Work("a", 10, "second");
  Pass(Minutes(30));
  EXPECT_EQ(Times(), "working 30, SUB_ASSEMBLY 65, STOCK 30, TAKEN 25, NOT_STARTED 5");
}

TEST_F(LookingBack, AStepWithNoStartIsTakenAsPlannedAndNotTimed) {
  OpenOrder("parts { id: 'a' duration_seconds: 600 } parts { id: 'b' duration_seconds: 600 }");
  Pass(Minutes(14));
  Do("CompleteStep", On("a"));
  Pass(Minutes(6));
  Do("CompleteStep", On("b"));
  EXPECT_EQ(Times(), "working 16, NOT_STARTED 4");
  EXPECT_EQ(Figures().steps_size(), 0);
}

TEST_F(LookingBack, ComparesStepTimesAndPromises) {
  PutProduct("p", "parts { id: 'a' name: 'Skin' duration_seconds: 600 }");
  Open("early", "s", "due_time " + In(Minutes(9)));
  Work("a", 8, "early");
  Open("slow", "s", "due_time " + In(Minutes(30)));
  Open("never", "t", "due_time " + In(Minutes(15)));
  Open("gone", "u");
  Restart();
  Work("a", 20, "slow");
  Do("CancelOrder", "order_id: 'gone'");
  Do("DeleteOrder", "order_id: 'gone'");
  const v1::LookBackResponse figures = Figures();
  EXPECT_EQ(figures.steps(0).ShortDebugString(),
            "product_id: \"p\" part_id: \"a\" part_name: \"Skin\" count: 2 planned_seconds: 600 "
            "mean_seconds: 840 shortest_seconds: 480 longest_seconds: 1200");
  std::vector<std::string> promises;
  for (const v1::Promise& promise : figures.promises()) {
    promises.push_back(absl::StrCat(promise.order_id(), promise.has_finish_time() ? "" : " open",
                                    promise.met_due_time() ? " due" : "",
                                    promise.met_first_forecast() ? " promise" : ""));
  }
  EXPECT_THAT(promises, testing::ElementsAre("early due promise", "never open", "slow due"));
  EXPECT_EQ(figures.deleted_order_count(), 1);
}

TEST_F(LookingBack, TheWorkbookKeepsTextAsTextAndUsesTheZone) {
  PutProduct("p", "parts { id: 'a' duration_seconds: 600 }");
  Open("=1+1", "s");
  Work("a", 10, "=1+1");
  const std::string bytes = Figures("workbook: true time_zone: 'Asia/Shanghai'").workbook();
  const sheets::SheetReading reading = sheets::ReadWorkbook("week.xlsx", bytes);
  ASSERT_THAT(reading.names,
              testing::ElementsAre("waiting", "resources", "step times", "promises", "period"));
  const sheets::Sheet& promises =
      *std::ranges::find(reading.sheets, "promises", &sheets::Sheet::name);
  EXPECT_EQ(promises.at(1, 0).text, "=1+1");
  EXPECT_EQ(promises.at(1, 2).text, "2030-01-07 16:10");
}

TEST_F(LookingBack, RefusesAPeriodThatItCannotAnswerFor) {
  EXPECT_THAT(Refusal("LookBack", "start_time " + In(Minutes(1))), HasSubstr("startTime"));
  EXPECT_THAT(Refusal("LookBack", "time_zone: '../x'"), HasSubstr("timeZone"));
  retention_ = absl::Hours(24);
  Restart();
  OpenOrder("parts { id: 'a' }");
  Pass(absl::Hours(72));
  Report("jig", "DOWN");
  Pass(Minutes(90));
  EXPECT_EQ(MinutesUntil(Figures().start_time()), -90);
  EXPECT_THAT(Refusal("LookBack", "end_time " + In(absl::Hours(-60))), HasSubstr("OUT_OF_RANGE"));
}

}  // namespace
}  // namespace rejig
