#include "support/program.h"

namespace mrfdpf::layers_test
{
namespace
{

const std::string CHECK = "python3 '" MR_FDPF_SOURCE_DIR "/utils/ci/check_layers.py'";

void
LayerCheckNamesEachFault(Law& law)
{
    RunShell(law,
             "cp -r '" MR_FDPF_SOURCE_DIR "/model' '" MR_FDPF_SOURCE_DIR "/helper' . && " + CHECK);
    for (const auto& [file, header, fault] : std::vector<std::array<std::string, 3>>{
             {"model/engine/x.cc", "\"channel/channel.h\"", "may not include model/channel"},
             {"model/band/x.h", "\"../store/tree-series.h\"", "may not include model/store"},
             {"model/band/x.h", "\"scene/geometry.h\"", "may not include model/scene"},
             {"model/volume/x.cc", "\"plane/grid/stencil.h\"", "may not include model/plane/grid"},
             {"model/x.cc", "\"ns3/mr-fdpf-helper.h\"", "may not include helper"},
             {"model/tree/x.cc", "<ns3/log.h>", "nothing of ns-3"}})
    {
        law.Write(file, Concat("\n#include ", header, "\n"));
        law.ExpectText(RunShell(law, CHECK, 1).errors, {file + ":2", fault});
        RunShell(law, "rm " + file);
    }
    RunShell(
        law,
        "mkdir model/new && for i in $(seq 23); do touch model/new/$i.h model/new/$i.cc; done");
    law.ExpectText(RunShell(law, CHECK, 1).errors, {"model/new is in no layer", "23 units"});
}

const LawSuite SUITE("layers", {LAW(LayerCheckNamesEachFault)});

} // namespace
} // namespace mrfdpf::layers_test
