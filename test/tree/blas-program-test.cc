#include "support/program.h"

namespace mrfdpf::blas_test
{
namespace
{

/// The true race is a few instructions wide. This stand-in stops whenever two threads meet in it.
const char* const SERIAL_BLAS = R"(
#include <atomic>
#include <cstdlib>
#include <dlfcn.h>
using P = void*;
extern "C" int openblas_get_parallel() { return 0; }
extern "C" void cgemm_(P a, P b, P c, P d, P e, P f, P g, P h, P i, P j, P k, P l, P m)
{
    static std::atomic<int> inside;
    if (++inside > 1) std::abort();
    reinterpret_cast<decltype(&cgemm_)>(dlsym(RTLD_NEXT, "cgemm_"))(a, b, c, d, e, f, g, h, i, j, k, l, m);
    --inside;
}
)";

void
OneThreadAtATimeEntersSerialBlas(Law& law)
{
    law.Write("serial.cc", SERIAL_BLAS);
    RunShell(law, "g++ -shared -fPIC serial.cc -o serial.so -ldl");
    law.ExpectText(RunShell(law,
                            "ASAN_OPTIONS=verify_asan_link_order=0 LD_PRELOAD=./serial.so "
                            "mr-fdpf-test --verbose --suite=mr-fdpf-dense")
                       .output,
                   {"LargeProductIsAssociative", " 0 failed"});
}

const LawSuite SUITE("blas", {LAW(OneThreadAtATimeEntersSerialBlas)});

} // namespace
} // namespace mrfdpf::blas_test
