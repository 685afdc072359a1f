#include "formats/models/readers.h"

#if defined(MR_FDPF_HAVE_PUGIXML)

#include "base/text.h"
#include "formats/files/text-file.h"
#include "formats/files/xml-file.h"
#include "scene/material.h"

#include <boost/algorithm/string/replace.hpp>
#include <filesystem>
#include <list>

namespace mrfdpf
{
namespace
{

/// An element, with the file that it stands in.
struct Tag
{
    pugi::xml_node node;
    const XmlFile* file;

    Location Locate() const
    {
        return file->Locate(node);
    }

    Tag operator[](const char* name) const
    {
        return {node.find_child_by_attribute("name", name), file};
    }
};

class MitsubaReader
{
  public:
    MitsubaReader(const std::string& path, const std::string& text)
    {

        model.hasUnits = model.isForRadio = true;
        Load(path, text, 0);
        for (const Tag& shape : m_shapes)
        {
            if (GetText(shape, "type") != "shapegroup")
            {
                AddShape(shape, {}, 0);
            }
        }
    }

    Model model;

  private:
    void Load(const std::string& path, const std::string& text, int depth)
    {
        const XmlFile& file =
            m_files.emplace_back(path, text, "scene", "a Mitsuba scene, as Sionna reads");
        for (const pugi::xml_node& node : file.GetRoot().children())
        {
            const Tag tag{node, &file};
            const std::string kind = node.name();
            m_byId.try_emplace(node.attribute("id").value(), tag);
            if (kind == "default")
            {
                m_defaults.try_emplace(std::string("$") + node.attribute("name").value(),
                                       node.attribute("value").value());
            }
            else if (kind == "shape")
            {
                m_shapes.push_back(tag);
            }
            else if (kind == "include")
            {
                Count(tag, depth + static_cast<int>(m_files.size()) / 16);
                const std::string part = FindPart(tag, GetText(tag, "filename"), ".xml.");
                Load(part, ReadTextFile(part), depth + 1);
            }
        }
    }

    void Count(const Tag& tag, int depth)
    {
        constexpr size_t MOST_SHAPES = 500000;
        if (depth > MAX_NESTING || ++m_visits > MOST_SHAPES)
        {
            tag.Locate().Fail("shapes and scenes nest deeper than the limit of ",
                              MAX_NESTING,
                              ", or expand past that of ",
                              MOST_SHAPES);
        }
    }

    static std::string FindPart(const Tag& tag,
                                const std::string& name,
                                const std::string& extensions)
    {
        const Location where = tag.Locate();
        std::string path = ResolvePath(name, where.file);
        std::error_code error;
        if (extensions.find(GetExtension(name) + ".") == std::string::npos ||
            GetExtension(name).empty() || !std::filesystem::is_regular_file(path, error))
        {
            where.Fail("its part ",
                       Quote(name),
                       " is missing, or is no mesh or scene on this machine");
        }
        return path;
    }

    std::string GetText(const Tag& tag, const char* attribute = "value") const
    {
        constexpr size_t LONGEST_TEXT = 4096;
        std::string text = tag.node.attribute(attribute).value();
        // From the last, so that $size_x goes before $size.
        for (auto entry = m_defaults.rbegin();
             entry != m_defaults.rend() && text.size() < LONGEST_TEXT &&
             text.find('$') != std::string::npos;
             ++entry)
        {
            boost::replace_all(text, entry->first, entry->second);
        }
        return text;
    }

    std::vector<double> GetNumbers(const Tag& tag, const char* attribute) const
    {
        std::istringstream words(boost::replace_all_copy(GetText(tag, attribute), ",", " "));
        std::vector<double> numbers;
        for (std::string word; words >> word;)
        {
            numbers.push_back(ParseNumber(word).value_or(NAN));
            if (!std::isfinite(numbers.back()))
            {
                tag.Locate().Fail(attribute, " must be a number, not ", Quote(word));
            }
        }
        return numbers;
    }

    double GetNumber(const Tag& tag, double fallback, const char* attribute = "value") const
    {
        const std::vector<double> numbers = GetNumbers(tag, attribute);
        return numbers.empty() ? fallback : numbers[0];
    }

    Position GetVector(const Tag& tag,
                       const Position& fallback,
                       const char* attribute = "value") const
    {
        const std::vector<double> all = GetNumbers(tag, attribute);
        return all.size() >= 3 ? Position{all[0], all[1], all[2]}
               : !all.empty()  ? Position{all[0], all[0], all[0]}
                               : Position{GetNumber(tag, fallback.x, "x"),
                                         GetNumber(tag, fallback.y, "y"),
                                         GetNumber(tag, fallback.z, "z")};
    }

    SpaceMap ReadStep(const Tag& step) const
    {
        const std::string kind = NormalizeName(step.node.name());
        if (kind == "translate" || kind == "scale")
        {
            return kind == "scale" ? SpaceMap::Scale(GetVector(step, {1, 1, 1}))
                                   : SpaceMap::Shift(GetVector(step, {}));
        }
        if (kind == "rotate")
        {
            return SpaceMap::Turn(GetVector(step, {}), GetNumber(step, 0, "angle") * PI / 180);
        }
        if (kind == "lookat")
        {
            const Position origin = GetVector(step, {}, "origin");
            const Position ahead = GetVector(step, {}, "target") - origin;
            return SpaceMap::Frame(origin, ahead, Cross(GetVector(step, {}, "up"), ahead));
        }
        const std::vector<double> m = GetNumbers(step, "value");
        const size_t n = m.size() == 9 ? 3 : 4;
        if (kind != "matrix" || m.size() != n * n)
        {
            step.Locate().Fail(
                "a transform has translate, scale, rotate, lookat, or a matrix of 9 or 16 numbers");
        }
        const auto column = [&](size_t i) {
            return i < n ? Position{m[i], m[n + i], m[2 * n + i]} : Position();
        };
        return {column(0), column(1), column(2), column(3)};
    }

    Tag Follow(const Tag& tag) const
    {
        const auto found = m_byId.find(GetText(tag, "id"));
        if (found == m_byId.end())
        {
            tag.Locate().Fail("nothing has the id ", Quote(GetText(tag, "id")));
        }
        return found->second;
    }

    /// Sionna takes a radio material's own values, or else the name "mat-itu_brick".
    void ReadMaterial(const Tag& shape, Element& element) const
    {
        Tag bsdf{shape.node.child("bsdf"), shape.file};
        for (const pugi::xml_node& link : shape.node.children("ref"))
        {
            bsdf = GetTag(Follow({link, shape.file}).node) == "bsdf" ? Follow({link, shape.file})
                                                                     : bsdf;
        }
        std::string name = GetText(bsdf, "id");
        name.erase(0, StartsWith(name, "mat-") ? 4 : 0);
        bsdf.node =
            GetText(bsdf, "type") == "holder-material" ? bsdf.node.child("bsdf") : bsdf.node;
        if (!name.empty())
        {
            element.names.push_back(name);
        }
        element.layer = name.empty() ? element.layer : name;
        element.thickness = GetNumber(bsdf["thickness"], 0);
        if (GetText(bsdf, "type") == "radio-material" && bsdf["relative_permittivity"].node)
        {
            element.permittivity = GetNumber(bsdf["relative_permittivity"], 1);
            element.conductivity = GetNumber(bsdf["conductivity"], 0);
            element.material =
                name.empty() ? Concat("material of line ", bsdf.Locate().line) : name;
        }
        else if (GetText(bsdf, "type") == "itu-radio-material")
        {
            element.material = GetText(bsdf["type"]);
        }
        for (const Material& known : Material::GetBuiltIn())
        {
            element.material =
                element.material.empty() && StartsWith(NormalizeName(name), "itu_" + known.name)
                    ? known.name
                    : element.material;
        }
    }

    std::vector<Body> ReadBodies(const Tag& shape, const std::string& type)
    {
        const Path square = TraceRectangle({{-1, -1}, {1, 1}});
        Body body;
        if (type == "ply" || type == "obj")
        {
            const std::string path = FindPart(shape, GetText(shape["filename"]), ".ply.obj.");
            const auto [entry, isNew] = m_meshes.try_emplace(path);
            for (const Element& element :
                 isNew ? ReadMeshes(path).elements : std::vector<Element>())
            {
                entry->second.push_back(element.bodies.at(0));
            }
            return entry->second;
        }
        if (type == "rectangle" || type == "disk")
        {
            body.AddFace(Lift(type == "disk" ? TraceArc(0, 2 * PI) : square, {}));
        }
        else if (type == "cube")
        {
            body.AddPrism({square}, {0, 0, 2});
            body = body.Placed(SpaceMap::Shift({0, 0, -1}));
        }
        else if (type == "cylinder")
        {
            const Position from = GetVector(shape["p0"], {});
            const Position along = GetVector(shape["p1"], {0, 0, 1}) - from;
            const double radius = GetNumber(shape["radius"], 1);
            body.AddPrism({Transform::Scale(radius, radius)(TraceArc(0, 2 * PI))},
                          {0, 0, along.GetDistance({})});
            body = body.Placed(SpaceMap::Frame(from, along, {1, 0, 0}));
        }
        return {body};
    }

    void AddShape(const Tag& shape, SpaceMap place, int depth)
    {
        Count(shape, depth);
        SpaceMap own;
        for (const pugi::xml_node& step : shape.node.child("transform").children())
        {
            own = step.type() == pugi::node_element ? ReadStep({step, shape.file}) * own : own;
        }
        place = place * own;
        const std::string type = GetText(shape, "type");
        if (type == "instance")
        {
            AddShape(Follow({shape.node.child("ref"), shape.file}), place, depth + 1);
        }
        else if (type == "shapegroup" || type == "merge")
        {
            for (const pugi::xml_node& inner : shape.node.children("shape"))
            {
                AddShape({inner, shape.file}, place, depth + 1);
            }
        }
        else
        {
            Element element;
            element.layer = GetText(shape, "id").empty() ? type : GetText(shape, "id");
            element.names = {element.layer};
            for (const Body& body : ReadBodies(shape, type))
            {
                element.bodies.push_back(body.Placed(place));
            }
            if (!element.FindBox())
            {
                model.skipped.Add(element.layer,
                                  "a shape of the type " + Quote(type) +
                                      " that is not read: export it as PLY");
            }
            ReadMaterial(shape, element);
            model.Add(std::move(element), shape.Locate());
        }
    }

    std::list<XmlFile> m_files;
    std::map<std::string, std::string> m_defaults;
    std::map<std::string, Tag> m_byId;
    std::vector<Tag> m_shapes;
    std::map<std::string, std::vector<Body>> m_meshes;
    size_t m_visits{0};
};

} // namespace

Model
ReadMitsuba(const std::string& path, const std::string& text)
{
    return std::move(MitsubaReader(path, text).model);
}

} // namespace mrfdpf

#else

#include "formats/files/file-kind.h"

namespace mrfdpf
{

Model
ReadMitsuba(const std::string& path, const std::string& /*text*/)
{
    RefuseWithout(path, "Sionna's Mitsuba scenes", "libpugixml-dev libassimp-dev");
}

} // namespace mrfdpf

#endif
