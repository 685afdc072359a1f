#include "channel/progress-bar.h"

#include "scene/diagnostics.h"
#include "scene/rounding.h"

#include <algorithm>
#include <cmath>
#include <iostream>

namespace mrfdpf
{
namespace
{

constexpr int WIDTH = 30;

/// The bar whose line is open. Another bar that needs to draw ends that line first.
const ProgressBar* g_drawing = nullptr;

} // namespace

ProgressBar::ProgressBar(std::string label, bool enabled, double delay)
    : m_label(std::move(label)),
      m_enabled(enabled),
      m_delay(delay)
{
}

ProgressBar::~ProgressBar()
{
    if (g_drawing == this)
    {
        std::cerr << (m_drawn == WIDTH ? Concat("] ", Round(GetSeconds(), 10), " s") : "")
                  << std::endl;
        g_drawing = nullptr;
    }
}

double
ProgressBar::GetSeconds() const
{
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - m_start).count();
}

void
ProgressBar::Update(double done)
{
    const int wanted = std::clamp(static_cast<int>(done * WIDTH + 1e-6), 0, WIDTH);
    if (!m_enabled || wanted <= m_drawn || GetSeconds() < m_delay)
    {
        return;
    }
    if (g_drawing != this)
    {
        std::cerr << (g_drawing ? "\n" : "") << "mr-fdpf: " << m_label << " [";
        g_drawing = this;
        m_drawn = 0;
    }
    std::cerr << std::string(wanted - m_drawn, '#') << std::flush;
    m_drawn = wanted;
}

} // namespace mrfdpf
