#include "base/text.h"
#include "formats/models/ifc-bodies.h"
#include "formats/models/readers.h"

#include <set>

namespace mrfdpf
{
namespace
{

const std::vector<std::pair<const char*, Role>> IFC_CLASSES{
    {"IfcWall", Role::WALL},
    {"IfcWallStandardCase", Role::WALL},
    {"IfcWallElementedCase", Role::WALL},
    {"IfcChimney", Role::WALL},
    {"IfcColumn", Role::COLUMN},
    {"IfcColumnStandardCase", Role::COLUMN},
    {"IfcWindow", Role::GLAZING},
    {"IfcWindowStandardCase", Role::GLAZING},
    {"IfcCurtainWall", Role::GLAZING},
    {"IfcPlate", Role::GLAZING},
    {"IfcDoor", Role::DOOR},
    {"IfcDoorStandardCase", Role::DOOR},
    {"IfcSlab", Role::SLAB},
    {"IfcSlabStandardCase", Role::SLAB},
    {"IfcSlabElementedCase", Role::SLAB},
    {"IfcRoof", Role::SLAB},
    {"IfcBuildingElementPart", Role::UNKNOWN},
    {"IfcBuildingElementProxy", Role::UNKNOWN}};

/// These are counted, and their shapes not read.
const std::vector<const char*> IFC_OTHERS{"IfcFurnishingElement",
                                          "IfcFurniture",
                                          "IfcSystemFurnitureElement",
                                          "IfcCovering",
                                          "IfcBeam",
                                          "IfcMember",
                                          "IfcStair",
                                          "IfcStairFlight",
                                          "IfcRamp",
                                          "IfcRailing",
                                          "IfcFooting"};

std::string
ToCapitals(std::string name)
{
    std::transform(name.begin(), name.end(), name.begin(), [](unsigned char letter) {
        return std::toupper(letter);
    });
    return name;
}

double
ReadUnit(const StepValue& unit, int depth = 0)
{
    static const std::map<std::string, double> prefixes{{".MILLI.", 0.001},
                                                        {".CENTI.", 0.01},
                                                        {".DECI.", 0.1},
                                                        {".KILO.", 1000},
                                                        {"", 1}};
    if (unit.GetType() != "IFCSIUNIT")
    {
        return depth < 4 && unit ? unit[3][0].GetNumber(NAN) * ReadUnit(unit[3][1], depth + 1)
                                 : NAN;
    }
    const auto prefix = prefixes.find(unit[2].GetText());
    return prefix == prefixes.end() ? NAN : prefix->second;
}

class IfcReader
{
  public:
    IfcReader(const std::string& path, const std::string& text)
        : m_step(path, text),
          m_file{path}
    {
        model.upAxis = 2;
        ReadUnits();
        ReadRelations();
        for (const StepValue& storey : m_step.FindAll("IFCBUILDINGSTOREY"))
        {
            Try("IfcBuildingStorey", [&] {
                model.storeys.push_back(m_units.metres * (storey[5]
                                                              ? ReadIfcPlacement(storey[5]).origin.z
                                                              : storey[9].GetNumber()));
            });
        }
        for (const auto& entry : IFC_CLASSES)
        {
            for (const StepValue& product : m_step.FindAll(ToCapitals(entry.first)))
            {
                Try(entry.first, [&] { AddProduct(product, entry.first, entry.second); });
            }
        }
        for (const char* name : IFC_OTHERS)
        {
            if (const size_t count = m_step.FindAll(ToCapitals(name)).size(); count > 0)
            {
                model.skipped.Add(name, DescribeRole(Role::ELSEWHERE), count);
            }
        }
    }

    Model model;

  private:
    template <typename Work>
    void Try(const char* name, const Work& work)
    {
        try
        {
            work();
        }
        catch (const UnreadGeometry& unread)
        {
            model.skipped.Add(name,
                              Quote(unread.type) +
                                  ", which is not read: export it with tessellated shapes");
        }
    }

    void ReadUnits()
    {
        const std::vector<StepValue> projects = m_step.FindAll("IFCPROJECT");
        if (projects.empty())
        {
            m_file.Fail("this is STEP with no IfcProject; export the building as IFC, OBJ or glTF");
        }
        for (const StepValue& unit : projects[0][8][0].GetItems())
        {
            const bool isLength = unit[1].GetText() == ".LENGTHUNIT.";
            if (isLength || unit[1].GetText() == ".PLANEANGLEUNIT.")
            {
                const double factor = (isLength ? m_units.metres : m_units.radians) =
                    ReadUnit(unit);
                model.hasUnits = model.hasUnits || isLength;
                if (!(factor > 1e-6 && factor < 1e6))
                {
                    m_step.Locate(unit).Fail("this unit is not known");
                }
            }
        }
    }

    void ReadRelations()
    {
        for (const StepValue& relation : m_step.FindAll("IFCRELVOIDSELEMENT"))
        {
            m_openings[relation[4].GetId()].push_back(relation[5]);
        }
        const auto relate = [&](const char* type, size_t many, std::map<size_t, StepValue>& map) {
            for (const StepValue& relation : m_step.FindAll(type))
            {
                for (const StepValue& object : relation[many].GetItems())
                {
                    map[object.GetId()] = relation[9 - many];
                }
            }
        };
        relate("IFCRELASSOCIATESMATERIAL", 4, m_materials);
        relate("IFCRELDEFINESBYTYPE", 4, m_types);
        relate("IFCRELAGGREGATES", 5, m_wholes);
        for (const auto& entry : m_wholes)
        {
            m_hasParts.insert(entry.second.GetId());
        }
    }

    static StepValue Find(const std::map<size_t, StepValue>& map, const StepValue& key)
    {
        const auto found = map.find(key.GetId());
        return found == map.end() ? StepValue() : found->second;
    }

    void AddMaterial(StepValue material, Element& element) const
    {
        material =
            material.GetType().find("SETUSAGE") != std::string::npos ? material[0] : material;
        const std::string& type = material.GetType();
        const bool isLayered = type == "IFCMATERIALLAYERSET";
        for (const StepValue& part :
             type == "IFCMATERIAL" || type == "IFCMATERIALLAYER"
                 ? std::vector{material}
                 : material[isLayered || type == "IFCMATERIALLIST" ? 0 : 2].GetItems())
        {
            const std::string& name = (part.GetType() == "IFCMATERIAL"        ? part
                                       : part.GetType() == "IFCMATERIALLAYER" ? part[0]
                                                                              : part[2])[0]
                                          .GetText();
            element.plies.push_back({isLayered && !part[0] ? "air" : name,
                                     isLayered ? m_units.metres * part[1].GetNumber() : 0});
        }
    }

    void AddProduct(const StepValue& product, const std::string& name, Role role)
    {
        const StepValue whole = Find(m_wholes, product);
        Element element;
        element.layer = name;
        const StepValue own = Find(m_materials, product);
        AddMaterial(own ? own : Find(m_materials, Find(m_types, product)), element);
        for (const Ply& ply : element.plies)
        {
            element.names.push_back(ply.material);
        }
        element.names.insert(element.names.end(), {product[2].GetText(), name});
        element.role = role != Role::UNKNOWN
                           ? role
                           : FindRole({whole.GetType() == "IFCSLAB"             ? "slab"
                                       : StartsWith(whole.GetType(), "IFCWALL") ? "wall"
                                                                                : "",
                                       product[2].GetText()});
        // A curtain wall's panel is glass unless it is said to be of something else.
        const std::string stated = FindNamedMaterial(element.names);
        element.role =
            name == "IfcPlate" && !stated.empty() && stated != "glass" ? Role::WALL : element.role;
        AddIfcBodies(product, m_units, element);
        if (element.bodies.empty() && m_hasParts.count(product.GetId()) == 0)
        {
            model.skipped.Add(name, "without a body");
        }
        for (const size_t owner : {product.GetId(), whole.GetId()})
        {
            for (const StepValue& opening : m_openings[owner])
            {
                Element hole;
                Try("IfcOpeningElement", [&] { AddIfcBodies(opening, m_units, hole); });
                std::for_each(hole.bodies.begin(), hole.bodies.end(), [&](const Body& body) {
                    element.voids.push_back({body});
                });
            }
        }
        model.Add(std::move(element), m_file);
    }

    StepFile m_step;
    Location m_file;
    IfcUnits m_units;
    std::map<size_t, std::vector<StepValue>> m_openings;
    std::map<size_t, StepValue> m_materials;
    std::map<size_t, StepValue> m_types;
    std::map<size_t, StepValue> m_wholes;
    std::set<size_t> m_hasParts;
};

} // namespace

Model
ReadIfc(const std::string& path, const std::string& text)
{
    return std::move(IfcReader(path, text).model);
}

} // namespace mrfdpf
