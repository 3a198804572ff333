// Linked into every sanitized program, since tests start some with an environment of their own.

extern "C" {

const char* __tsan_default_options() { return "halt_on_error=1 ignore_noninstrumented_modules=1"; }
// gRPC hands work between its threads inside its library, where the sanitizer cannot see it.
const char* __tsan_default_suppressions() { return "race:include/grpcpp/\n"; }

const char* __lsan_default_options() { return "print_suppressions=0"; }
// Open CASCADE never frees some of what it sets up once.
const char* __lsan_default_suppressions() { return "leak:libTK\n"; }
}
