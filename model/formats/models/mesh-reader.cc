#include "formats/models/readers.h"

#if defined(MR_FDPF_HAVE_ASSIMP)

#include "base/text.h"
#include "formats/files/text-file.h"

#include <assimp/Importer.hpp>
#include <assimp/MemoryIOWrapper.h>
#include <assimp/postprocess.h>
#include <assimp/scene.h>
#include <filesystem>

namespace mrfdpf
{
namespace
{

/// Shows Assimp the model and its parts, and no other file.
class OwnFiles : public Assimp::IOSystem
{
  public:
    OwnFiles(const std::string& path, std::string& refused)
        : m_path(path),
          m_folder(
              std::filesystem::weakly_canonical(std::filesystem::absolute(path).parent_path())),
          m_refused(refused)
    {
    }

    bool Exists(const char* file) const override
    {
        std::error_code error;
        const std::filesystem::path within =
            std::filesystem::weakly_canonical(std::filesystem::absolute(file, error), error)
                .lexically_relative(m_folder);
        const std::string extension = GetExtension(file);
        const bool isPart = !within.empty() && *within.begin() != ".." &&
                            (extension == ".mtl" || extension == ".bin" || extension == ".glbin" ||
                             extension == ".glbuf");
        return (file == m_path || isPart) && std::filesystem::is_regular_file(file, error);
    }

    char getOsSeparator() const override // NOLINT(readability-identifier-naming): Assimp's name
    {
        return '/';
    }

    Assimp::IOStream* Open(const char* file, const char* /*mode*/) override
    {
        if (!Exists(file))
        {
            m_refused = m_refused.empty() ? file : m_refused;
            return nullptr;
        }
        const auto [entry, isNew] = m_bytes.try_emplace(file);
        if (isNew)
        {
            const std::string extension = GetExtension(file);
            entry->second = extension == ".obj" || extension == ".mtl" ? ReadLooseText(file)
                                                                       : GuardPly(ReadFile(file));
        }
        return new Assimp::MemoryIOStream(reinterpret_cast<const uint8_t*>(entry->second.data()),
                                          entry->second.size());
    }

    void Close(Assimp::IOStream* stream) override
    {
        delete stream;
    }

  private:
    /// Names in another code page do no harm. Assimp drops an indented line, and a last one with no
    /// end.
    static std::string ReadLooseText(const std::string& file)
    {
        const std::string bytes = ReadFile(file);
        std::istringstream lines(DecodeText(bytes, file, "ISO-8859-1"));
        std::string text;
        for (std::string line; std::getline(lines, line);)
        {
            text.append(Trim(line)).append("\n");
        }
        return text;
    }

    /// Assimp takes a first byte of 10 in a binary PLY for the header's line end. As 11, it moves a
    /// coordinate by its last bit, or from one value near 0 to another.
    static std::string GuardPly(std::string bytes)
    {
        constexpr std::string_view END = "\nend_header\n\n";
        const size_t end = StartsWith(bytes, "ply") ? bytes.find(END) : std::string::npos;
        if (end != std::string::npos && bytes.find("format binary") < end)
        {
            ++bytes[end + END.size() - 1];
        }
        return bytes;
    }

    std::string m_path;
    std::filesystem::path m_folder;
    std::string& m_refused;
    std::map<std::string, std::string> m_bytes;
};

class NodeWalk
{
  public:
    NodeWalk(const aiScene& scene, const std::string& path)
        : m_scene(scene),
          m_file{path}
    {
        Visit(*scene.mRootNode, {}, {}, 0);
    }

    Model model;

  private:
    void Visit(const aiNode& node, SpaceMap place, std::vector<std::string> names, int depth)
    {
        constexpr size_t MOST_NAMES = 6;
        if (depth > MAX_NESTING)
        {
            m_file.Fail("nodes nest deeper than the limit of ", MAX_NESTING);
        }
        const aiMatrix4x4& m = node.mTransformation;
        place = place * SpaceMap{{m.a1, m.b1, m.c1},
                                 {m.a2, m.b2, m.c2},
                                 {m.a3, m.b3, m.c3},
                                 {m.a4, m.b4, m.c4}};
        // An OBJ's root has the file's name.
        names.insert(names.begin(),
                     node.mName.length > 0 && (depth > 0 || node.mNumMeshes > 0 ||
                                               GetExtension(m_file.file) != ".obj")
                         ? 1
                         : 0,
                     node.mName.C_Str());
        names.resize(std::min(names.size(), MOST_NAMES));
        for (unsigned i = 0; i < node.mNumMeshes; ++i)
        {
            AddMesh(*m_scene.mMeshes[node.mMeshes[i]], place, names);
        }
        for (unsigned i = 0; i < node.mNumChildren; ++i)
        {
            Visit(*node.mChildren[i], place, names, depth + 1);
        }
    }

    void AddMesh(const aiMesh& mesh, const SpaceMap& place, const std::vector<std::string>& names)
    {
        const aiMaterial& material = *m_scene.mMaterials[mesh.mMaterialIndex];
        const std::string surface = material.GetName().C_Str();
        float opacity = 1;
        float transmission = 0;
        material.Get(AI_MATKEY_OPACITY, opacity);
        material.Get(AI_MATKEY_TRANSMISSION_FACTOR, transmission);
        Element element;
        element.names = names;
        if (!surface.empty() && surface != AI_DEFAULT_MATERIAL_NAME)
        {
            element.names.insert(element.names.begin(), surface);
        }
        element.layer = names.empty() ? surface : names[0];
        // A floor's tiles may be on a wall, so a material tells less than a name does.
        const Role bySurface = (opacity > 0 && opacity < 0.7) || transmission > 0.5
                                   ? Role::GLAZING
                                   : FindRole(surface);
        const Role byName = FindRole(names);
        const bool isTelling =
            bySurface == Role::GLAZING
                ? byName != Role::FURNITURE && byName != Role::DOOR && byName != Role::ELSEWHERE
                : byName == Role::UNKNOWN &&
                      (bySurface == Role::WALL || bySurface == Role::FURNITURE);
        element.role = isTelling ? bySurface : byName;
        Body& body = element.bodies.emplace_back();
        std::vector<Position> outline;
        for (unsigned face = 0; face < mesh.mNumFaces; ++face)
        {
            outline.clear();
            for (unsigned i = 0; i < mesh.mFaces[face].mNumIndices; ++i)
            {
                const aiVector3D& corner = mesh.mVertices[mesh.mFaces[face].mIndices[i]];
                outline.push_back(place({corner.x, corner.y, corner.z}));
            }
            body.AddFace(outline);
        }
        if (body.ends.empty())
        {
            model.skipped.Add(element.layer, "points or lines, with no faces");
        }
        model.Add(std::move(element), m_file);
    }

    const aiScene& m_scene;
    Location m_file;
};

} // namespace

Model
ReadMeshes(const std::string& path)
{
    const std::string bytes = ReadFile(path);
    std::string refused;
    Assimp::Importer importer;
    importer.SetIOHandler(new OwnFiles(path, refused)); // Which it owns
    const aiScene* scene = importer.ReadFile(path, aiProcess_ValidateDataStructure);
    if (!scene || !scene->mRootNode)
    {
        Location{path}.Fail("the mesh cannot be read: ",
                            refused.empty() ? Quote(importer.GetErrorString())
                                            : "its part " + Quote(refused) +
                                                  " is missing, or lies outside its folder");
    }
    Model model = std::move(NodeWalk(*scene, path).model);
    model.upAxis = GetExtension(path) == ".gltf" || StartsWith(bytes, "glTF") ? std::optional(1)
                                                                              : std::nullopt;
    return model;
}

} // namespace mrfdpf

#else

#include "formats/files/file-kind.h"

namespace mrfdpf
{

Model
ReadMeshes(const std::string& path)
{
    RefuseWithout(path, "OBJ, PLY, STL or glTF", "libassimp-dev");
}

} // namespace mrfdpf

#endif
