#include "formats/models/model.h"

#include "formats/shapes/region.h"

namespace mrfdpf
{

void
Body::AddFace(const std::vector<Position>& outline, const std::vector<std::vector<Position>>& holes)
{
    if (outline.size() < 3)
    {
        return;
    }
    corners.insert(corners.end(), outline.begin(), outline.end());
    for (std::vector<Position> hole : holes)
    {
        if (Dot(FindNormal(hole), FindNormal(outline)) > 0)
        {
            std::reverse(hole.begin(), hole.end());
        }
        corners.push_back(outline.front());
        corners.insert(corners.end(), hole.begin(), hole.end());
        if (!hole.empty())
        {
            corners.push_back(hole.empty() ? Position() : hole.front());
        }
        corners.push_back(outline.front());
    }
    ends.push_back(static_cast<uint32_t>(corners.size()));
}

void
Body::AddPrism(const std::vector<Path>& rings, const Position& sweep)
{
    std::array<std::vector<std::vector<Position>>, 2> caps;
    for (Path ring : rings)
    {
        if ((MeasureArea(ring) > 0) != caps[0].empty())
        {
            std::reverse(ring.begin(), ring.end());
        }
        caps[0].emplace_back();
        caps[1].emplace_back();
        for (size_t i = 0; i < ring.size(); ++i)
        {
            const Position from{ring[i].x, ring[i].y, 0};
            const Position to{ring[(i + 1) % ring.size()].x, ring[(i + 1) % ring.size()].y, 0};
            AddFace({from, to, to + sweep, from + sweep});
            caps[0].back().push_back(from);
            caps[1].back().push_back(from + sweep);
        }
        std::reverse(caps[0].back().begin(), caps[0].back().end());
    }
    for (size_t i = 0; i < caps.size() && !rings.empty(); ++i)
    {
        AddFace(caps[i].front(), {caps[i].begin() + 1, caps[i].end()});
    }
}

Body
Body::Placed(const SpaceMap& place) const
{
    Body placed = *this;
    std::transform(corners.begin(), corners.end(), placed.corners.begin(), place);
    return placed;
}

std::optional<Cuboid>
Element::FindBox() const
{
    std::optional<Cuboid> box;
    for (const Body& body : bodies)
    {
        for (const Position& corner : body.corners)
        {
            box = box.value_or(Cuboid{corner, corner});
            for (int axis = 0; axis < 3; ++axis)
            {
                box->low[axis] = std::min(box->low[axis], corner[axis]);
                box->high[axis] = std::max(box->high[axis], corner[axis]);
            }
        }
    }
    return box;
}

void
Model::Add(Element element, const Location& where)
{
    constexpr double FURTHEST = 1e11;
    const auto check = [&](const std::vector<Body>& bodies) {
        for (const Body& body : bodies)
        {
            m_corners += body.corners.size() + 10;
            if (m_corners > MAX_MODEL_CORNERS)
            {
                where.Fail("the model has more corners than the limit of ", MAX_MODEL_CORNERS);
            }
            if (!std::all_of(body.corners.begin(), body.corners.end(), [](const Position& corner) {
                    return corner.GetDistance({}) < FURTHEST;
                }))
            {
                where.Fail("a coordinate of ",
                           Quote(element.layer),
                           " is not a finite number under the limit of ",
                           FURTHEST);
            }
        }
    };
    check(element.bodies);
    std::for_each(element.voids.begin(), element.voids.end(), check);
    if (element.FindBox())
    {
        elements.push_back(std::move(element));
    }
}

void
Model::Move(const SpaceMap& place)
{
    const auto move = [&](std::vector<Body>& bodies) {
        std::transform(bodies.begin(), bodies.end(), bodies.begin(), [&](const Body& body) {
            return body.Placed(place);
        });
    };
    for (Element& element : elements)
    {
        move(element.bodies);
        std::for_each(element.voids.begin(), element.voids.end(), move);
    }
    std::transform(storeys.begin(), storeys.end(), storeys.begin(), [&](double z) {
        return place({0, 0, z}).z;
    });
}

} // namespace mrfdpf
