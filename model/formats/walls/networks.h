#ifndef MR_FDPF_FORMATS_WALLS_NETWORKS_H
#define MR_FDPF_FORMATS_WALLS_NETWORKS_H

#include "formats/walls/pieces.h"

namespace mrfdpf
{

/// The pieces that hang together.
class Networks
{
  public:
    static constexpr double TOUCHING = 0.06;

    explicit Networks(const std::vector<Piece>& pieces, bool spansDoorways = true);

    size_t Find(size_t piece)
    {
        return m_clusters.Find(piece);
    }

    double GetLength(size_t piece)
    {
        return m_lengths[Find(piece)];
    }

    const Rectangle& GetBox(size_t piece)
    {
        return *m_boxes[Find(piece)];
    }

    double GetLongest() const
    {
        return m_lengths.empty() ? 0 : *std::max_element(m_lengths.begin(), m_lengths.end());
    }

  private:
    Clusters m_clusters;
    std::vector<std::optional<Rectangle>> m_boxes;
    std::vector<double> m_lengths;
};

template <typename Test>
std::vector<Piece>
Select(const std::vector<Piece>& pieces, const Test& passes)
{
    std::vector<Piece> selected;
    for (size_t i = 0; i < pieces.size(); ++i)
    {
        if (passes(pieces[i], i))
        {
            selected.push_back(pieces[i]);
        }
    }
    return selected;
}

/// @return the pieces without the small groups that lie outside the building: titles, a compass
std::vector<Piece> DropOutlying(const std::vector<Piece>& pieces);

} // namespace mrfdpf

#endif
