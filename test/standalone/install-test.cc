#include "program.h"

namespace mrfdpf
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

void
InstalledLibraryServesOutsidePrograms(Law& law)
{
    law.Write("empty.yaml", "bounds: [0, 0, 2, 1]\nwalls: []\n");
    law.Write("main.cc", PROGRAM);
    law.Write("CMakeLists.txt",
              "cmake_minimum_required(VERSION 3.18)\nproject(user CXX)\n"
              "find_package(ns3-mr-fdpf REQUIRED)\nadd_executable(user main.cc)\n"
              "target_link_libraries(user ns3::mr-fdpf)\n");
    RunShell(law,
             "cmake --install '" MR_FDPF_BUILD_DIR
             "' --prefix \"$PWD/p\" && p/bin/mr-fdpf --version");
    for (const char* command :
         {"g++ -std=c++17 main.cc $(PKG_CONFIG_PATH=\"$PWD/p/lib/pkgconfig\" pkg-config --cflags "
          "--libs ns3-mr-fdpf) && ./a.out",
          "cmake -G Ninja -B b -DCMAKE_PREFIX_PATH=\"$PWD/p\" >&2 && ninja -C b >&2 && b/user"})
    {
        law.ExpectNear(ParseNumber(RunShell(law, command).output).value_or(NAN),
                       FriisDb({}, {2, 0, 0}),
                       0.1,
                       command);
    }
}

const LawSuite SUITE("install", {LAW(InstalledLibraryServesOutsidePrograms)});

} // namespace
} // namespace mrfdpf
