// The two promises to users of release 7685c02: their programs run, and their files open whole.
// Nothing in stored/ may change. Its README says how each file was made.

#include "base/text.h"
#include "formats/scene-reader.h"
#include "formats/scene-writer.h"
#include "support/program.h"

#include "ns3/string.h"
#include "ns3/type-id.h"

#include <filesystem>
#include <yaml-cpp/yaml.h>

namespace mrfdpf::release_test
{
namespace
{

const std::string STORED = MR_FDPF_SOURCE_DIR "/test/release/stored/";

/// @return whether all that `part` says is in `whole` too, with lists of maps in any order
bool
Holds(const YAML::Node& whole, const YAML::Node& part)
{
    if (!whole.IsDefined() || whole.Type() != part.Type())
    {
        return false;
    }
    if (part.IsMap())
    {
        return std::all_of(part.begin(), part.end(), [&](const auto& entry) {
            return Holds(whole[entry.first.Scalar()], entry.second);
        });
    }
    if (part.IsSequence())
    {
        bool holds = whole.size() == part.size();
        for (size_t i = 0; holds && i < part.size(); ++i)
        {
            holds = part[i].IsMap()
                        ? std::any_of(whole.begin(),
                                      whole.end(),
                                      [&](const YAML::Node& item) { return Holds(item, part[i]); })
                        : Holds(whole[i], part[i]);
        }
        return holds;
    }
    const std::optional<double> number = ParseNumber(part.Scalar());
    return number ? std::abs(ParseNumber(whole.Scalar()).value_or(NAN) - *number) < 1e-9
                  : whole.Scalar() == part.Scalar();
}

/// @param written all that the release wrote of the scene
void
ExpectWhole(Law& law, const std::string& file, const std::string& written)
{
    const YAML::Node read = YAML::Load(FormatScene(ReadScene(STORED + file)));
    for (const auto& entry : YAML::LoadFile(STORED + written))
    {
        const std::string key = entry.first.Scalar();
        // A calibration's offsets are for people to read.
        law.Expect(key == "survey_offsets_dbm" || Holds(read[key], entry.second),
                   Concat(file, " lost some of its ", key));
    }
}

void
StoredScenesOpenWhole(Law& law)
{
    for (const std::string file :
         {"walls.csv", "flat.yaml", "storeys.yaml", "room.yaml", "drawn.yaml"})
    {
        const std::string saved = "saved-" + std::filesystem::path(file).stem().string() + ".yaml";
        ExpectWhole(law, file, saved);
        ExpectWhole(law, saved, saved);
    }
}

void
StoredCalibrationOpensWhole(Law& law)
{
    ExpectWhole(law, "calibrated.yaml", "calibrated.yaml");
}

/// Its factors were fitted to exact slabs, drawn one by one, with no way round a floor.
void
StoredCalibrationKeepsItsModel(Law& law)
{
    const std::string text = ReadFile(STORED + "calibrated.yaml");
    const std::string saved =
        text.substr(0, text.find("survey_offsets_dbm")) + text.substr(text.find("walls:"));
    const std::string rewritten = FormatScene(ReadScene(STORED + "calibrated.yaml"));
    for (const std::string& file : {text, saved, rewritten})
    {
        const Scene scene = ReadScene(law.Write("calibrated.yaml", file));
        law.Expect(scene.GetWalls().at(0).tolerance == 0 && !scene.joinsLeaves &&
                       scene.surroundings.outsideDb == Surroundings::OFF_DB,
                   "the model of its time");
    }
    law.Expect(ReadScene(STORED + "saved-walls.yaml").GetWalls().at(0).tolerance > 0,
               "a plain scene");
}

void
ReleasedScriptRuns(Law& law)
{
    RunShell(law, "mr-fdpf-released-script");
}

void
ReleasedAttributesKeepTheirTypesAndDefaults(Law& law)
{
    const Table table(STORED + "attributes.csv", {"class", "attribute", "type", "default"});
    law.ExpectAtLeast(static_cast<double>(table.GetRows().size()), 100, "attributes");
    for (const Table::Row& row : table.GetRows())
    {
        const std::string name =
            table.GetText(row, "class") + "::" + table.GetText(row, "attribute");
        ns3::TypeId type;
        ns3::TypeId::AttributeInformation attribute;
        if (!ns3::TypeId::LookupByNameFailSafe(table.GetText(row, "class"), &type) ||
            !type.LookupAttributeByName(table.GetText(row, "attribute"), &attribute))
        {
            law.Expect(false, name + " is gone");
            continue;
        }
        law.Expect(attribute.checker->GetValueTypeName() == table.GetText(row, "type"),
                   "the type of " + name);
        if (table.GetText(row, "type") == "ns3::PointerValue")
        {
            continue; // ns-3 cannot read a null pointer from text
        }
        const auto expected =
            attribute.checker->CreateValidValue(ns3::StringValue(table.GetText(row, "default")));
        const auto toText = [&](const auto& value) {
            return value->SerializeToString(attribute.checker);
        };
        law.Expect(expected && toText(expected) == toText(attribute.originalInitialValue),
                   "the default of " + name);
    }
}

/// Keys may be added, and numbers corrected.
void
ExpectSameKeys(Law& law, const YAML::Node& now, const YAML::Node& then, const std::string& path)
{
    if (!now.IsDefined() || now.Type() != then.Type())
    {
        law.Expect(false, path + " is gone, or of another type");
    }
    else if (then.IsMap())
    {
        for (const auto& entry : then)
        {
            ExpectSameKeys(law,
                           now[entry.first.Scalar()],
                           entry.second,
                           path + '/' + entry.first.Scalar());
        }
    }
    else if (then.IsSequence() && then.size() > 0)
    {
        ExpectSameKeys(law, now[0], then[0], path + "/0");
    }
}

/// Columns may be added after the others.
void
ExpectSameColumns(Law& law,
                  const std::string& now,
                  const std::string& then,
                  const std::string& name)
{
    const auto header = [](const std::string& text) {
        return text.substr(0, text.find('\n')) + ',';
    };
    law.Expect(StartsWith(header(now), header(then)), name + " has the columns " + header(now));
    law.Expect(std::count(now.begin(), now.end(), '\n') ==
                   std::count(then.begin(), then.end(), '\n'),
               "the rows of " + name);
}

void
ReleasedCommandsKeepTheirOutputs(Law& law)
{
    RunShell(law, "cp '" + STORED + "'* . && rm out-* && sh -e commands.sh");
    int outputs = 0;
    for (const auto& entry : std::filesystem::directory_iterator(STORED))
    {
        const std::string name = entry.path().filename();
        if (!StartsWith(name, "out-"))
        {
            continue;
        }
        ++outputs;
        const std::string now = ReadFile(law.GetPath(name));
        if (entry.path().extension() == ".json")
        {
            ExpectSameKeys(law, YAML::Load(now), YAML::LoadFile(entry.path()), name);
        }
        else
        {
            ExpectSameColumns(law, now, ReadFile(entry.path()), name);
        }
    }
    law.ExpectAtLeast(outputs, 10, "outputs");
}

const LawSuite SUITE("release",
                     {LAW(StoredScenesOpenWhole),
                      LAW(StoredCalibrationOpensWhole),
                      LAW(StoredCalibrationKeepsItsModel),
                      LAW(ReleasedScriptRuns),
                      LAW(ReleasedAttributesKeepTheirTypesAndDefaults),
                      LONG_LAW(ReleasedCommandsKeepTheirOutputs)});

} // namespace
} // namespace mrfdpf::release_test
