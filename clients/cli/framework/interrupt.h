#ifndef REJIG_CLIENTS_CLI_FRAMEWORK_INTERRUPT_H_
#define REJIG_CLIENTS_CLI_FRAMEWORK_INTERRUPT_H_

#include <atomic>

namespace rejig::cli {

// From now on Ctrl-C and SIGTERM set the returned flag, for Budget::stop, and the command goes on
// to print what it has. Another one, a second or more later, ends the program.
const std::atomic<bool>* CatchInterrupt();

}  // namespace rejig::cli

#endif  // REJIG_CLIENTS_CLI_FRAMEWORK_INTERRUPT_H_
