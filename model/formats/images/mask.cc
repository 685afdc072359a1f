#include "formats/images/mask.h"

namespace mrfdpf
{

Mask::Mask(int width, int height, int rim)
    : m_rim(rim),
      m_stride(width + 2 * rim),
      m_pixels(static_cast<size_t>(m_stride) * (height + 2 * rim))
{
}

bool
Mask::IsSet(const Point& point) const
{
    const double x = std::floor(point.x) + m_rim;
    const double index = (std::floor(point.y) + m_rim) * m_stride + x;
    return x >= 0 && x < m_stride && index >= 0 && index < static_cast<double>(m_pixels.size()) &&
           IsSet(static_cast<int>(index));
}

Point
Mask::GetCentre(int index) const
{
    const int row = index / m_stride;
    return {index % m_stride - m_rim + 0.5, row - m_rim + 0.5};
}

std::array<int, 8>
Mask::GetSteps() const
{
    return {-m_stride, 1 - m_stride, 1, 1 + m_stride, m_stride, m_stride - 1, -1, -1 - m_stride};
}

std::vector<int>
Mask::ListSet() const
{
    std::vector<int> set;
    for (int index = 0; index < static_cast<int>(m_pixels.size()); ++index)
    {
        if (IsSet(index))
        {
            set.push_back(index);
        }
    }
    return set;
}

void
Mask::DropSmall(double diagonal)
{
    std::vector<bool> seen(m_pixels.size());
    for (const int seed : ListSet())
    {
        if (seen[seed])
        {
            continue;
        }
        seen[seed] = true;
        std::vector<int> patch{seed};
        Rectangle box{GetCentre(seed), GetCentre(seed)};
        for (size_t i = 0; i < patch.size(); ++i)
        {
            box = box.Including(GetCentre(patch[i]));
            for (const int step : GetSteps())
            {
                const int next = patch[i] + step;
                if (IsSet(next) && !seen[next])
                {
                    seen[next] = true;
                    patch.push_back(next);
                }
            }
        }
        const Point size = box.Grown(0.5).GetSize();
        const bool solid = static_cast<double>(patch.size()) > 0.75 * size.x * size.y;
        for (size_t i = 0; i < patch.size() && size.GetLength() < diagonal / (solid ? 4 : 1); ++i)
        {
            m_pixels[patch[i]] = 0;
        }
    }
}

void
Mask::Spread(uint8_t value, int radius)
{
    // Each pass in each direction carries the value one way; the rim keeps rows from mixing.
    for (const size_t step : {size_t{1}, static_cast<size_t>(m_stride)})
    {
        for (int pass = 0; pass < radius; ++pass)
        {
            for (size_t i = 0; i + step < m_pixels.size(); ++i)
            {
                m_pixels[i] = m_pixels[i + step] == value ? value : m_pixels[i];
            }
            for (size_t i = m_pixels.size() - 1; i >= step; --i)
            {
                m_pixels[i] = m_pixels[i - step] == value ? value : m_pixels[i];
            }
        }
    }
}

void
Mask::Close(int radius)
{
    Spread(1, radius);
    Spread(0, radius);
}

void
Mask::Open(int radius)
{
    Spread(0, radius);
    Spread(1, radius);
}

void
Mask::Thin()
{
    // Peels one side at a time, and spares ends and each pixel that joins its neighbours, which
    // Yokoi's connectivity number tells. Only pixels beside a change need another look.
    const std::array<int, 8> steps = GetSteps();
    const auto isSpare = [&](int index) {
        const auto clear = [&](int k) { return IsSet(index + steps[k % 8]) ? 0 : 1; };
        int neighbours = 0;
        int parts = 0;
        for (int k = 0; k < 8; k += 2)
        {
            neighbours += 2 - clear(k) - clear(k + 1);
            parts += clear(k) - clear(k) * clear(k + 1) * clear(k + 2);
        }
        return parts == 1 && neighbours > 1;
    };
    for (std::vector<int> active = ListSet(); !active.empty();)
    {
        std::vector<int> touched;
        for (const int side : {0, 4, 2, 6})
        {
            std::vector<int> peeled;
            std::copy_if(active.begin(), active.end(), std::back_inserter(peeled), [&](int index) {
                return IsSet(index) && !IsSet(index + steps[side]) && isSpare(index);
            });
            for (const int index : peeled)
            {
                m_pixels[index] = 0;
                for (const int step : steps)
                {
                    touched.push_back(index + step);
                }
            }
        }
        std::sort(touched.begin(), touched.end());
        touched.erase(std::unique(touched.begin(), touched.end()), touched.end());
        active = std::move(touched);
    }
}

} // namespace mrfdpf
