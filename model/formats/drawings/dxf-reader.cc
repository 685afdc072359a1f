#include "base/text.h"
#include "formats/drawings/dxf-file.h"
#include "formats/drawings/readers.h"

namespace mrfdpf
{
namespace
{

/// Expands the blocks, and keeps what a viewer shows from above.
class Flattener
{
  public:
    Flattener(const DxfFile& file, const std::string& path)
        : m_file(file),
          m_path(path)
    {
    }

    Drawing Run()
    {
        // The sheet counts only if the model is empty.
        const bool hasModel = std::any_of(m_file.items.begin(),
                                          m_file.items.end(),
                                          [](const DxfItem& item) { return !item.isOnPaper; });
        for (const DxfItem& item : m_file.items)
        {
            if (!item.isOnPaper || !hasModel)
            {
                Add(item, {{}, "0", {}, "", ""});
            }
        }
        // The tops and floors of a model in space would only repeat its upright faces, or cross
        // rooms.
        for (auto& [shape, style] :
             m_hasUprightFaces ? decltype(m_levelFaces)() : std::move(m_levelFaces))
        {
            m_drawing.Add(std::move(shape), style, {m_path});
        }
        return std::move(m_drawing);
    }

  private:
    /// What an insertion hands down.
    struct Context
    {
        SpaceMap place;
        std::string layer; ///< For entities on layer 0
        std::vector<std::string> hints;
        std::string lineType;
        std::string hiddenBy;
    };

    void CountVisit(const DxfItem& item)
    {
        ++m_visits;
        for (const std::vector<Position>& path : item.paths)
        {
            m_visits += path.size() / 8;
        }
        if (m_visits > MAX_DRAWING_POINTS)
        {
            Location{m_path, item.line}.Fail(
                "the blocks expand to more entities than the limit of ",
                MAX_DRAWING_POINTS);
        }
    }

    void Add(const DxfItem& item, const Context& outer)
    {
        CountVisit(item);
        Context context = outer;
        if (!item.layer.empty() && item.layer != "0")
        {
            context.layer = item.layer;
            context.hints.insert(context.hints.begin(), item.layer);
        }
        const auto known = m_file.layers.find(NormalizeName(context.layer));
        const DxfFile::Layer layer =
            known == m_file.layers.end() ? DxfFile::Layer() : known->second;
        context.lineType = item.lineType == "byblock"                            ? outer.lineType
                           : item.lineType.empty() || item.lineType == "bylayer" ? layer.lineType
                                                                                 : item.lineType;
        // A layer that is off hides only what is on it, and a frozen one the whole insertion.
        if (item.isInvisible || layer.isFrozen || (layer.isOff && !item.insertion))
        {
            context.hiddenBy = item.isInvisible ? "invisible" : "on a layer that is frozen or off";
        }
        if (item.insertion)
        {
            Insert(item, context);
        }
        else if (item.text)
        {
            AddText(item, context);
        }
        else if (item.isUnread || !context.hiddenBy.empty())
        {
            const std::string kind = item.type == "ACAD_PROXY_ENTITY"
                                         ? "ACAD_PROXY_ENTITY, a proxy of another program's object"
                                         : Quote(item.type);
            m_drawing.skipped.Add(context.layer,
                                  context.hiddenBy.empty() ? kind + ", which is not read"
                                                           : context.hiddenBy);
        }
        else
        {
            AddShapes(item, context);
        }
    }

    void AddText(const DxfItem& item, const Context& context)
    {
        const Point from = context.place(item.paths[0][0]).InPlan();
        const Point along = context.place(item.paths[0][1]).InPlan() - from;
        Label label{*item.text, from, along, item.type == "DIMENSION" ? along.GetLength() : 0};
        // A dimension's block has its text as it is shown.
        const auto block = m_file.blocks.find(item.textBlock);
        for (size_t i = 0; block != m_file.blocks.end() && i < block->second.items.size(); ++i)
        {
            CountVisit(item);
            label.text = block->second.items[i].text.value_or(label.text);
        }
        if (std::isfinite(from.x + from.y + along.x + along.y))
        {
            m_drawing.labels.push_back(label);
        }
    }

    void AddShapes(const DxfItem& item, const Context& context)
    {
        const Location where{m_path, item.line};
        const Style style{context.layer,
                          {context.layer},
                          context.hints,
                          item.color,
                          !item.isFilled && m_file.dashedLineTypes.count(context.lineType) > 0};
        Shape area{{}, true};
        for (size_t i = 0; i < item.paths.size(); ++i)
        {
            std::vector<Position> points = item.paths[i];
            std::transform(points.begin(), points.end(), points.begin(), context.place);
            Shape line{{Path(points.size())}};
            std::transform(points.begin(),
                           points.end(),
                           line.paths[0].begin(),
                           [](const Position& point) { return point.InPlan(); });
            const bool isUpright =
                (item.isFilled || item.isFace) && std::abs(ToUnit(FindNormal(points)).z) < 0.1;
            m_hasUprightFaces = m_hasUprightFaces || (isUpright && item.isFace);
            line.width =
                i < item.widths.size()
                    ? std::abs(item.widths[i]) * FindStretchAcross(item.paths[i], context.place)
                    : 0;
            if (item.isFilled && !isUpright)
            {
                area.paths.push_back(std::move(line.paths[0]));
            }
            else if (item.isFace && !isUpright)
            {
                m_levelFaces.emplace_back(std::move(line), style);
            }
            else
            {
                m_drawing.Add(std::move(line), style, where);
            }
        }
        m_drawing.Add(std::move(area), style, where);
    }

    /// A wall's block may be stretched to its length, and keep its width.
    static double FindStretchAcross(const std::vector<Position>& path, const SpaceMap& place)
    {
        const Position along = path.size() == 2 ? ToUnit(path[1] - path[0]) : Position();
        const double stretch = place.InPlan().GetStretch();
        const double lengthening = place.Direct(along).InPlan().GetLength();
        return lengthening > 0 ? stretch * stretch / lengthening : stretch;
    }

    void Insert(const DxfItem& item, Context context)
    {
        constexpr size_t MOST_HINTS = 6; // Each style holds a copy
        const Location where{m_path, item.line};
        const DxfItem::Insertion& insertion = *item.insertion;
        const auto found = m_file.blocks.find(NormalizeName(insertion.block));
        if (found == m_file.blocks.end())
        {
            where.Fail("the block ", Quote(insertion.block), " is inserted but not defined");
        }
        const DxfFile::Block& block = found->second;
        if (!block.file.empty() && block.items.empty())
        {
            m_drawing.skipped.Add(
                insertion.block,
                Concat("a block that lies in ", Quote(block.file), ": bind it before saving"));
        }
        if (std::count(m_open.begin(), m_open.end(), &block) > 0)
        {
            where.Fail("the block ", Quote(insertion.block), " inserts itself");
        }
        if (m_open.size() == MAX_NESTING)
        {
            where.Fail("blocks nest deeper than the limit of ", MAX_NESTING);
        }
        m_open.push_back(&block);
        context.hints.insert(context.hints.begin(), insertion.block);
        context.hints.resize(std::min(context.hints.size(), MOST_HINTS));
        const SpaceMap placed = context.place * insertion.frame;
        const SpaceMap scaled = SpaceMap::Scale(insertion.scale) * SpaceMap::Shift(block.base * -1);
        for (int column = 0; column < insertion.counts[0]; ++column)
        {
            for (int row = 0; row < insertion.counts[1]; ++row)
            {
                CountVisit(item);
                context.place =
                    placed *
                    SpaceMap::Shift({column * insertion.step.x, row * insertion.step.y, 0}) *
                    scaled;
                for (const DxfItem& inner : block.items)
                {
                    Add(inner, context);
                }
            }
        }
        m_open.pop_back();
    }

    const DxfFile& m_file;
    std::string m_path;
    Drawing m_drawing;
    std::vector<const DxfFile::Block*> m_open;
    std::vector<std::pair<Shape, Style>> m_levelFaces;
    bool m_hasUprightFaces{false};
    size_t m_visits{0};
};

} // namespace

Drawing
ReadDxf(const std::string& path, const std::string& text)
{
    static const std::map<int, double> metresByUnit{{1, 0.0254},
                                                    {2, 0.3048},
                                                    {4, 0.001},
                                                    {5, 0.01},
                                                    {6, 1},
                                                    {7, 1000},
                                                    {10, 0.9144},
                                                    {14, 0.1},
                                                    {21, 1200.0 / 3937}};
    const DxfFile file(path, text);
    Drawing drawing = Flattener(file, path).Run();
    const auto unit = metresByUnit.find(file.units);
    drawing.metresPerUnit = unit == metresByUnit.end() ? 0 : unit->second;
    return drawing;
}

} // namespace mrfdpf
