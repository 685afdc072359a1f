#include "formats/scene-reader.h"

#include "formats/files/file-kind.h"
#include "formats/plan-reader.h"
#include "formats/wall-table.h"
#include "formats/yaml-scene.h"

namespace mrfdpf
{
namespace
{

std::map<std::string, std::shared_ptr<const Scene>>&
GetRegistered()
{
    static std::map<std::string, std::shared_ptr<const Scene>> registered;
    return registered;
}

} // namespace

std::string
RegisterScene(std::shared_ptr<const Scene> scene)
{
    std::string name = Concat("<scene-", GetRegistered().size() + 1, '>');
    GetRegistered()[name] = std::move(scene);
    return name;
}

Scene
ReadScene(const std::string& path)
{
    if (GetRegistered().count(path) > 0)
    {
        return *GetRegistered()[path];
    }
    const FileKind kind = IdentifyFile(path);
    const std::optional<YamlNode> root =
        kind == FileKind::YAML ? std::optional(YamlNode::Load(path)) : std::nullopt;
    Scene scene;
    if (root ? root->Find("image").has_value() : kind != FileKind::TABLE)
    {
        Plan plan;
        plan.where.file = plan.file = path;
        AddPlan(plan, scene);
    }
    else if (root)
    {
        ReadYamlScene(*root, scene);
    }
    else
    {
        ReadWallTable(path, scene);
    }
    return scene;
}

} // namespace mrfdpf
