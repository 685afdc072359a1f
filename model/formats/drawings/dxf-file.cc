#include "formats/drawings/dxf-file.h"

#if defined(MR_FDPF_HAVE_DXFLIB)

#include "base/text.h"
#include "formats/shapes/colors.h"

#include <dxflib/dl_creationadapter.h>
#include <dxflib/dl_dxf.h>
#include <memory>
#include <utility>

namespace mrfdpf
{
namespace
{

constexpr double DEGREE = PI / 180;

Path
ToPath(const std::vector<std::vector<double>>& points, bool hasBulges)
{
    Path path;
    double bulge = 0;
    for (size_t i = 0; i < points.size() + (hasBulges && !points.empty() ? 1 : 0); ++i)
    {
        std::vector<double> point = points[i % points.size()];
        point.resize(3);
        AddBulge(path, {point[0], point[1]}, std::exchange(bulge, point[2]));
    }
    return path;
}

Path
TraceEdge(const DL_HatchEdgeData& edge)
{
    // A clockwise edge counts its angles clockwise too. dxflib leaves the flag unset for other
    // edges.
    const double sense = (edge.type == 2 || edge.type == 3) && !edge.ccw ? -1 : 1;
    switch (edge.type)
    {
    case 1:
        return {{edge.x1, edge.y1}, {edge.x2, edge.y2}};
    case 2:
        return Transform{{edge.radius, 0}, {0, sense * edge.radius}, {edge.cx, edge.cy}}(
            TraceArc(edge.angle1, SweepAnticlockwise(edge.angle1, edge.angle2)));
    case 3: {
        const Point major{edge.mx, edge.my};
        const auto toParameter = [&](double angle) {
            return std::atan2(std::sin(angle), edge.ratio * std::cos(angle));
        };
        const double start = toParameter(edge.angle1);
        return Transform{major, major.TurnLeft() * (sense * edge.ratio), {edge.cx, edge.cy}}(
            TraceArc(start, SweepAnticlockwise(start, toParameter(edge.angle2))));
    }
    case 4:
        return TraceSpline(static_cast<int>(edge.degree),
                           ToPath(edge.controlPoints, false),
                           edge.knots,
                           edge.weights);
    default:
        return edge.vertices.size() > 1 ? ToPath(edge.vertices, true) : Path();
    }
}

// NOLINTBEGIN(readability-identifier-naming): dxflib's names

/// dxflib reports an entity when the next begins. Its groups are then those of `m_record`.
class Collector : public DL_CreationAdapter
{
  public:
    Collector(DxfFile& file, const std::string& path, std::vector<int> lines)
        : m_file(file),
          m_path(path),
          m_lines(std::move(lines))
    {
    }

    void processCodeValuePair(unsigned int code, const std::string& value) override
    {
        const Location where{m_path, m_lines.at(m_pair++)};
        if (code != 0 && code != 9)
        {
            m_next.Add(static_cast<int>(code), value);
            return;
        }
        m_record = std::exchange(m_next, {value, where, {}});
        Begin();
    }

    void setVariableInt(const std::string& key, int value, int /*code*/) override
    {
        m_file.units = key == "$INSUNITS" ? value : m_file.units;
    }

    void addLayer(const DL_LayerData& layer) override
    {
        m_file.layers[ToKey(layer.name)] = {(layer.flags & 1) != 0,
                                            m_record.GetNumber(62) < 0,
                                            NormalizeName(m_record.GetText(6))};
    }

    void addBlock(const DL_BlockData& data) override
    {
        constexpr int EXTERNAL = 4;
        DxfFile::Block& block = m_file.blocks[ToKey(data.name)];
        block.base = {data.bpx, data.bpy, data.bpz};
        block.file = (data.flags & EXTERNAL) == 0  ? ""
                     : m_record.GetText(1).empty() ? data.name
                                                   : m_record.GetText(1);
        m_target = &block.items;
    }

    void endBlock() override
    {
        m_target = nullptr;
    }

    void addLine(const DL_LineData& line) override
    {
        m_item->paths = {{{line.x1, line.y1, line.z1}, {line.x2, line.y2, line.z2}}};
    }

    void addArc(const DL_ArcData& arc) override
    {
        const double start = arc.angle1 * DEGREE;
        const Path path = Transform{{arc.radius, 0}, {0, arc.radius}, {arc.cx, arc.cy}}(
            TraceArc(start, SweepAnticlockwise(start, arc.angle2 * DEGREE)));
        m_item->paths = {Lift(path, m_record.GetFrame(arc.cz))};
    }

    void addCircle(const DL_CircleData& circle) override
    {
        addArc({circle.cx, circle.cy, circle.cz, circle.radius, 0, 0});
    }

    void addEllipse(const DL_EllipseData& ellipse) override
    {
        const Position major{ellipse.mx, ellipse.my, ellipse.mz};
        const Position normal = m_record.GetFrame(0).zAxis;
        const SpaceMap frame{major,
                             Cross(normal, major) * ellipse.ratio,
                             normal,
                             {ellipse.cx, ellipse.cy, ellipse.cz}};
        m_item->paths = {
            Lift(TraceArc(ellipse.angle1, SweepAnticlockwise(ellipse.angle1, ellipse.angle2)),
                 frame)};
    }

    void addSolid(const DL_SolidData& solid) override
    {
        addTrace(solid);
    }

    void addTrace(const DL_TraceData& trace) override
    {
        const int last = m_record.GetText(13).empty() ? 2 : 3;
        const auto corner = [&](int i) { return Point{trace.x[i], trace.y[i]}; };
        m_item->paths = {
            Lift({corner(0), corner(1), corner(last), corner(2)}, m_record.GetFrame(trace.z[0]))};
        m_item->isFilled = true;
    }

    void add3dFace(const DL_3dFaceData& face) override
    {
        m_item->paths.resize(1);
        for (const int i : {0, 1, 2, m_record.GetText(13).empty() ? 2 : 3, 0})
        {
            m_item->paths[0].push_back({face.x[i], face.y[i], face.z[i]});
        }
        m_item->isFace = true;
    }

    void addSpline(const DL_SplineData& spline) override
    {
        m_spline = {static_cast<int>(spline.degree), {}, {}, {}, {}};
    }

    void addControlPoint(const DL_ControlPointData& point) override
    {
        m_spline.controls.push_back({point.x, point.y});
        m_spline.weights.push_back(point.w);
    }

    void addFitPoint(const DL_FitPointData& point) override
    {
        m_spline.fits.push_back({point.x, point.y});
    }

    void addKnot(const DL_KnotData& knot) override
    {
        m_spline.knots.push_back(knot.k);
    }

    void endEntity() override
    {
        if (m_record.type == "SPLINE")
        {
            const auto& [degree, controls, fits, knots, weights] = m_spline;
            m_item->paths = {
                Lift(controls.empty() ? fits : TraceSpline(degree, controls, knots, weights), {})};
        }
    }

    void addHatchLoop(const DL_HatchLoopData& /*loop*/) override
    {
        m_item->paths.emplace_back();
        m_item->isFilled = true;
    }

    void addHatchEdge(const DL_HatchEdgeData& edge) override
    {
        std::vector<Position> points =
            Lift(TraceEdge(edge), m_record.GetFrame(m_record.GetNumber(30)));
        std::vector<Position>& loop = m_item->paths.back();
        if (!loop.empty() && !points.empty() &&
            loop.back().GetDistance(points.back()) < loop.back().GetDistance(points.front()))
        {
            std::reverse(points.begin(), points.end());
        }
        loop.insert(loop.end(), points.begin(), points.end());
    }

    void addInsert(const DL_InsertData& data) override
    {
        const SpaceMap frame = m_record.GetFrame(0) *
                               SpaceMap::Shift({data.ipx, data.ipy, data.ipz}) *
                               SpaceMap::Turn({0, 0, 1}, data.angle * DEGREE);
        m_item->insertion = {ToPlainText(data.name, false),
                             frame,
                             {data.sx, data.sy, data.sz},
                             {std::max(1, data.cols), std::max(1, data.rows)},
                             {data.colSp, data.rowSp}};
    }

    void addText(const DL_TextData& text) override
    {
        AddLabel(text.text, {text.ipx, text.ipy, 0}, text.height, text.angle);
    }

    void addMText(const DL_MTextData& text) override
    {
        AddLabel(text.text, {text.ipx, text.ipy, 0}, text.height, text.angle);
    }

    void addDimLinear(const DL_DimensionData& data, const DL_DimLinearData& ends) override
    {
        const Point along = Transform::Turn(ends.angle * DEGREE).xAxis;
        AddDimension(data, along * along.Dot({ends.dpx2 - ends.dpx1, ends.dpy2 - ends.dpy1}));
    }

    void addDimAlign(const DL_DimensionData& data, const DL_DimAlignedData& ends) override
    {
        AddDimension(data, {ends.epx2 - ends.epx1, ends.epy2 - ends.epy1});
    }

    // NOLINTEND(readability-identifier-naming)

  private:
    struct Spline
    {
        int degree{0};
        Path controls;
        Path fits;
        std::vector<double> knots;
        std::vector<double> weights;
    };

    static std::string ToKey(const std::string& name)
    {
        return NormalizeName(ToPlainText(name, false));
    }

    std::string FindColor() const
    {
        const double index = m_record.GetNumber(62);
        const auto whole = static_cast<int>(std::clamp(m_record.GetNumber(420, -1), -1.0, 1e9));
        Rgb color{};
        for (int i = 0; i < 3 && (whole >= 0 || (index > 0 && index < 256 && index != 7)); ++i)
        {
            color[i] = static_cast<uint8_t>(
                whole >= 0 ? whole >> (16 - 8 * i)
                           : std::lround(255 * dxfColors[static_cast<int>(index)][i]));
        }
        return whole >= 0 || (index > 0 && index < 256) ? FormatColor(color) : "";
    }

    /// Makes the item that dxflib's calls fill in, and reads what it would not.
    void Begin()
    {
        constexpr auto READ = " LINE ARC CIRCLE ELLIPSE SOLID TRACE 3DFACE SPLINE HATCH INSERT "
                              "TEXT MTEXT DIMENSION LWPOLYLINE POLYLINE MLINE ";
        constexpr auto NO_WALLS =
            " BLOCK ENDBLK SEQEND ATTRIB ATTDEF POINT XLINE RAY LEADER MLEADER MULTILEADER "
            "VIEWPORT TOLERANCE WIPEOUT ACAD_TABLE LIGHT ARC_DIMENSION LARGE_RADIAL_DIMENSION ";
        const std::string& type = m_record.type;

        m_item = &(m_spare = {});
        if (type == "VERTEX")
        {
            m_vertices.push_back(m_record);
            return;
        }
        EndPolyline();
        if (type == "SECTION" || type == "ENDSEC")
        {
            m_target = NormalizeName(m_record.GetText(2)) == "entities" ? &m_file.items : nullptr;
        }
        else if (type == "LTYPE" && m_record.GetNumber(73) > 1)
        {
            m_file.dashedLineTypes.insert(NormalizeName(m_record.GetText(2)));
        }
        else if (m_target && !IsAmong(type, NO_WALLS))
        {
            m_item = &m_target->emplace_back();
            m_item->type = type;
            m_item->line = m_record.where.line;
            m_item->layer = ToPlainText(m_record.GetText(8), false);
            m_item->lineType = NormalizeName(m_record.GetText(6));
            m_item->color = FindColor();
            m_item->isInvisible = m_record.GetNumber(60) == 1;
            m_item->isOnPaper = m_record.GetNumber(67) == 1;
            m_item->isUnread = !IsAmong(type, READ);
            if (type == "LWPOLYLINE")
            {
                AddPolyline(m_record, ListLightVertices(m_record), m_record.GetNumber(38), *m_item);
            }
            m_item->paths = type == "MLINE" ? TraceMultiline(m_record) : m_item->paths;
            m_polyline = type == "POLYLINE" ? std::optional(m_record) : std::nullopt;
        }
    }

    /// A stretch of another width is another path.
    static void AddPolyline(const DxfRecord& head,
                            const std::vector<DxfVertex>& vertices,
                            double elevation,
                            DxfItem& item)
    {
        const SpaceMap frame = head.GetFrame(elevation);
        for (size_t i = 0; i + (head.HasFlag(1) ? 0 : 1) < vertices.size(); ++i)
        {
            Path step{vertices[i].at.InPlan()};
            AddBulge(step, vertices[(i + 1) % vertices.size()].at.InPlan(), vertices[i].bulge);
            const std::vector<Position> points = Lift(step, frame);
            const double width = (vertices[i].widths[0] + vertices[i].widths[1]) / 2;
            if (item.widths.empty() || item.widths.back() != width)
            {
                item.widths.push_back(width);
                item.paths.push_back({points.front()});
            }
            item.paths.back().insert(item.paths.back().end(), points.begin() + 1, points.end());
        }
    }

    void EndPolyline()
    {
        constexpr int IN_SPACE = 8;
        constexpr int MESH = 16;
        constexpr int FACES = 64;
        constexpr int SPLINE_FRAME = 16;
        constexpr int OF_FACES = 128;
        const std::optional<DxfRecord> head = std::exchange(m_polyline, std::nullopt);
        const std::vector<DxfRecord> records = std::exchange(m_vertices, {});
        if (!head || !m_target)
        {
            return;
        }
        DxfItem& item = m_target->back();
        item.isUnread = head->HasFlag(MESH);
        item.isFace = head->HasFlag(FACES);
        std::vector<DxfVertex> vertices;
        for (const DxfRecord& record : item.isUnread ? std::vector<DxfRecord>() : records)
        {
            if (record.HasFlag(OF_FACES) && !record.HasFlag(FACES))
            {
                item.paths.emplace_back();
                for (const int code : {71, 72, 73, 74, 71})
                {
                    if (const double number = std::abs(record.GetNumber(code));
                        number >= 1 && number <= static_cast<double>(vertices.size()))
                    {
                        item.paths.back().push_back(vertices[static_cast<size_t>(number) - 1].at);
                    }
                }
            }
            else if (!record.HasFlag(SPLINE_FRAME))
            {
                vertices.push_back(
                    {record.GetPosition(10),
                     record.GetNumber(42),
                     {record.GetNumber(40, head->GetNumber(40)),
                      record.GetNumber(41, head->GetNumber(41, head->GetNumber(40)))}});
            }
        }
        if (!item.isFace)
        {
            DxfRecord flagsAlone;
            flagsAlone.groups.emplace_back(70, head->GetText(70));
            AddPolyline(head->HasFlag(IN_SPACE) ? flagsAlone : *head,
                        vertices,
                        head->GetNumber(30),
                        item);
        }
    }

    void AddLabel(const std::string& text, const Position& at, double height, double angle)
    {
        m_item->text = ToPlainText(text, true);
        m_item->paths = {{at, at + Position{std::cos(angle), std::sin(angle), 0} * height}};
    }

    void AddDimension(const DL_DimensionData& data, const Point& span)
    {
        m_item->text = ToPlainText(data.text, true);
        m_item->textBlock = ToKey(m_record.GetText(2));
        m_item->paths = {{{}, {span.x, span.y, 0}}};
    }

    DxfFile& m_file;
    std::string m_path;
    std::vector<int> m_lines;
    size_t m_pair{0};
    DxfRecord m_record;
    DxfRecord m_next;
    std::vector<DxfItem>* m_target{nullptr};
    DxfItem m_spare; ///< Takes what stands outside the entities and blocks
    DxfItem* m_item{&m_spare};
    std::optional<DxfRecord> m_polyline;
    std::vector<DxfRecord> m_vertices;
    Spline m_spline;
};

} // namespace

DxfFile::DxfFile(const std::string& path, const std::string& text)
{
    std::vector<int> lines;
    std::string clean = CleanDxf(path, text, lines);
    const size_t pairs = lines.size();
    Collector collector(*this, path, std::move(lines));
    const std::unique_ptr<FILE, int (*)(FILE*)> stream(fmemopen(clean.data(), clean.size(), "r"),
                                                       fclose);
    if (!stream)
    {
        throw std::bad_alloc();
    }
    // Only this way in passes on each group. Reading nothing first sets the library's state.
    DL_Dxf library;
    std::istringstream nothing("999\n\n");
    DL_CreationAdapter nobody;
    library.in(nothing, &nobody);
    for (size_t pair = 0; pair < pairs; ++pair)
    {
        library.readDxfGroups(stream.get(), &collector);
    }
}

} // namespace mrfdpf

#else

#include "formats/files/file-kind.h"

namespace mrfdpf
{

DxfFile::DxfFile(const std::string& path, const std::string& /*text*/)
{
    RefuseWithout(path, "DXF", "libdxflib-dev");
}

} // namespace mrfdpf

#endif
