#include "base/text.h"
#include "support/program.h"

namespace mrfdpf::install_test
{
namespace
{

/// It names the model only by a string, which is what --as-needed would drop.
constexpr auto PROGRAM = R"(
#include <ns3/constant-position-mobility-model.h>
#include <ns3/mr-fdpf-module.h>
#include <ns3/string.h>
using namespace ns3;
int main()
{
    ObjectFactory factory("ns3::MrFdpfPropagationLossModel");
    factory.Set("Scene", StringValue("empty.yaml"), "Frequency", StringValue("2.437GHz"));
    auto a = CreateObject<ConstantPositionMobilityModel>();
    auto b = CreateObject<ConstantPositionMobilityModel>();
    b->SetPosition({2, 0, 0});
    std::cout << factory.Create<PropagationLossModel>()->CalcRxPower(0, a, b);
}
)";

/// @return the README's first script, which prints the SNR of one Wi-Fi frame
std::string
ReadFirstScript()
{
    const std::string readme = ReadFile(MR_FDPF_SOURCE_DIR "/README.md");
    const size_t start = readme.find('\n', readme.find("```cpp"));
    return readme.substr(start, readme.find("```", start) - start);
}

/// @param getModule the lines of CMake that bring in the target ns3::mr-fdpf
void
WriteProject(Law& law, const std::string& program, const std::string& getModule)
{
    law.Write("empty.yaml", "bounds: [0, 0, 2, 1]\nwalls: []\n");
    law.Write("main.cc", program);
    law.Write("CMakeLists.txt",
              "cmake_minimum_required(VERSION 3.18)\nproject(user CXX)\n" + getModule +
                  "\nadd_executable(user main.cc)\ntarget_link_libraries(user ns3::mr-fdpf)\n");
}

/// Builds the project with pkg-config and with CMake, against the prefix in the folder `usr`.
void
ExpectFromBothBuilds(Law& law, const std::string& program, double decibels)
{
    WriteProject(law, program, "find_package(ns3-mr-fdpf REQUIRED)");
    RunShell(law, "usr/bin/mr-fdpf --version");
    for (const char* command :
         {"g++ -std=c++17 main.cc $(PKG_CONFIG_PATH=\"$PWD/usr/lib/pkgconfig\" pkg-config --cflags "
          "--libs ns3-mr-fdpf) && ./a.out",
          "cmake -G Ninja -B b -DCMAKE_PREFIX_PATH=\"$PWD/usr\" >&2 && ninja -C b >&2 && b/user"})
    {
        law.ExpectNear(ParseNumber(RunShell(law, command).output).value_or(NAN),
                       decibels,
                       0.1,
                       command);
    }
}

void
InstalledLibraryServesOutsidePrograms(Law& law)
{
    RunShell(law, "cmake --install '" MR_FDPF_BUILD_DIR "' --prefix \"$PWD/usr\"");
    ExpectFromBothBuilds(law, PROGRAM, FriisDb({}, {2, 0, 0}));
}

void
DebianPackageRunsTheFirstScript(Law& law)
{
    RunShell(law,
             "cpack --config '" MR_FDPF_BUILD_DIR "/CPackConfig.cmake' && dpkg-deb -x *.deb .");
    law.ExpectText(RunShell(law, "dpkg-deb -f *.deb Depends").output, {"libns3-dev", "libtbb"});
    RunShell(law, "mkdir scenes");
    law.Write("scenes/office.yaml", "bounds: [10, 7, 15, 11]\nwalls: []\n");
    // By default: 40 mW, a broadcast on the first 20 MHz of channel 42, and a noise figure of 7 dB
    const double noiseDbm = ToDb(1.3803e-23 * 290 * 20e6 / 1e-3) + 7;
    const double gainDb = FriisDb({10, 7, 2.6}, {14.5, 11, 1}, 5.18e9);
    ExpectFromBothBuilds(law, ReadFirstScript(), ToDb(40) + gainDb - noiseDbm);
}

/// Linking would compile the whole library again, so this stops at the user's own file.
void
FetchedModuleOffersItsHeaders(Law& law)
{
    WriteProject(
        law,
        ReadFirstScript(),
        "include(FetchContent)\nFetchContent_Declare(mr-fdpf SOURCE_DIR \"" MR_FDPF_SOURCE_DIR
        "\")\nFetchContent_MakeAvailable(mr-fdpf)");
    RunShell(law, "cmake -G Ninja -B b && ninja -C b CMakeFiles/user.dir/main.cc.o");
    law.ExpectText(RunShell(law, "ninja -C b -t commands user | grep 'trees.cc.o.d '").output,
                   {" -O3 "});
}

/// ns-3 loads GSL's BLAS, which has the same cblas_ names and is many times slower.
void
LibraryCallsNoBlasThatGslDefines(Law& law)
{
    const std::string imports =
        RunShell(law, "nm -D --undefined-only '" MR_FDPF_BUILD_DIR "/lib/libns3-mr-fdpf.so'")
            .output;
    law.ExpectText(imports, {"cgemm_"});
    law.Expect(imports.find("cblas_") == std::string::npos, "a call by a cblas_ name");
}

const LawSuite SUITE("install",
                     {LAW(InstalledLibraryServesOutsidePrograms),
                      LONG_LAW(DebianPackageRunsTheFirstScript),
                      LAW(FetchedModuleOffersItsHeaders),
                      LAW(LibraryCallsNoBlasThatGslDefines)});

} // namespace
} // namespace mrfdpf::install_test
