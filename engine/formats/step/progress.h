#ifndef REJIG_ENGINE_FORMATS_STEP_PROGRESS_H_
#define REJIG_ENGINE_FORMATS_STEP_PROGRESS_H_

#include <functional>

#include "absl/strings/string_view.h"

namespace rejig::step {

// Told how far one stage has come, from 0 to 1.
using StageProgress = std::function<void(double done)>;

// Told which stage is under way and how far the whole import has come. Calls never overlap.
using Progress = std::function<void(absl::string_view stage, double done)>;

}  // namespace rejig::step

#endif  // REJIG_ENGINE_FORMATS_STEP_PROGRESS_H_
