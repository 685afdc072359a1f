#include "support/fixtures.h"
#include "support/program.h"

#include <set>

namespace mrfdpf::state_program_test
{

namespace
{

const std::string FLAT =
    " --scene=" MR_FDPF_SOURCE_DIR
    "/scenes/flat.yaml --frequency=2.437GHz --frequency-scale=4 --bandwidth=2MHz --clutter=0 ";

void
EachCommandTakesDoorsAndPeople(Law& law)
{
    law.Write("links.csv", "tx_x,tx_y,tx_z,rx_x,rx_y,rx_z\n1,1.05,1,6,1.05,1\n");
    const std::string link = " --tx=1,1.05,1 --rx=6,1.05,1";
    for (const std::string& command : {std::string("links --links=links.csv"),
                                       "response --points=3" + link,
                                       "stats" + link,
                                       std::string("coverage --step=1 --tx=1,1.05,1")})
    {
        const auto run = [&](const char* state) {
            return RunShell(law, Concat("mr-fdpf ", command, FLAT, state)).output;
        };
        const std::set outputs{run(""),
                               run("--open=living-room"),
                               run("--person=4,1.05 --person=7,3,0")};
        law.Expect(outputs.size() == 3, command + " ignores a flag");
    }
    const auto solve = [&](const char* state) {
        RunShell(law, Concat("mr-fdpf links --links=links.csv", FLAT, state, " >out.csv"));
        return ReadColumn(law, "out.csv", "gain_db").at(0);
    };
    law.ExpectAtMost(solve("--open=living-room --person=4,1.05"),
                     solve("--open=living-room") - 1.5,
                     "a body in the way");
    law.ExpectText(RunShell(law, "mr-fdpf inspect --shut=bedroom" + FLAT).output,
                   {"\"doors\"", "\"balcony\""});
    const auto refuse = [&](const char* state) {
        return RunShell(law, Concat("mr-fdpf links --links=links.csv", FLAT, state), 2).errors;
    };
    law.ExpectText(refuse("--open=kitchen"), {"kitchen", "living-room", "bedroom", "balcony"});
    law.ExpectText(refuse("--open=bedroom --shut=bedroom"), {"both", "bedroom"});
    law.ExpectText(refuse("--person=4"), {"--person", "x,y"});
    law.ExpectText(refuse("--person=4,1 --engine=3d"), {"3D", "people"});
}

void
SensingExampleWritesWhatNumpyReads(Law& law)
{
    RunShell(law,
             "mr-fdpf-sensing --speed=5 --output=out --ns3::MrFdpfChannelModel::FrequencyScale=4");
    const std::string bytes = ReadFile(law.GetPath("out.npy"));
    constexpr size_t HEADER = 128;
    constexpr size_t FRAME = size_t{57} * 4 * 8;
    law.ExpectText(bytes.substr(0, HEADER), {"\x93NUMPY", "'<c8'", "(400, 57, 4)"});
    law.Expect(bytes.size() == HEADER + 400 * FRAME && bytes[8] == HEADER - 10 &&
                   bytes[HEADER - 1] == '\n',
               "the lengths");
    const auto isSame = [&](size_t a, size_t b) {
        return bytes.compare(HEADER + a * FRAME, FRAME, bytes, HEADER + b * FRAME, FRAME) == 0;
    };
    law.Expect(isSame(0, 99) && !isSame(99, 101) && isSame(101, 199) && !isSame(250, 251),
               "still, a door, still, and a walk");
    law.ExpectText(ReadFile(law.GetPath("out-amplitude.svg")), {"subcarrier", "</svg>"});
    law.ExpectText(ReadFile(law.GetPath("out-doppler.svg")), {"Doppler shift", "</svg>"});
}

const LawSuite SUITE("state-tool",
                     {LAW(EachCommandTakesDoorsAndPeople),
                      LAW(SensingExampleWritesWhatNumpyReads)});

} // namespace

} // namespace mrfdpf::state_program_test
