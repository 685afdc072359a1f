#include "base/progress-bar.h"

#include "base/diagnostics.h"
#include "base/rounding.h"

#include <algorithm>
#include <cmath>
#include <iostream>
#include <unistd.h>
#include <utility>

namespace mrfdpf
{
namespace
{

constexpr int WIDTH = 30;

ProgressBar* g_innermost = nullptr;

std::string
DescribeTimeLeft(double seconds)
{
    constexpr double IN_MINUTES = 100;
    return seconds < IN_MINUTES ? Concat(std::ceil(seconds), " s left")
                                : Concat(std::round(seconds / 60), " min left");
}

bool
IsOnTerminal()
{
    return isatty(STDERR_FILENO) != 0;
}

} // namespace

ProgressBar::ProgressBar(std::string label, bool enabled, double delay)
    : m_label(std::move(label)),
      m_enabled(enabled),
      m_delay(delay),
      m_outer(std::exchange(g_innermost, this))
{
}

ProgressBar::~ProgressBar()
{
    g_innermost = m_outer;
    if (m_outer)
    {
        ++m_outer->m_finishedParts;
    }
    EndLine();
}

void
ProgressBar::EndLine()
{
    if (m_drawn == 0)
    {
        return;
    }
    if (m_drawn == WIDTH)
    {
        std::cerr << (IsOnTerminal() ? "" : "] ") << Round(GetSeconds(), 10) << " s";
    }
    std::cerr << std::endl;
    m_drawn = 0;
    m_enabled = false;
}

double
ProgressBar::GetSeconds() const
{
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - m_start).count();
}

void
ProgressBar::ExpectParts(double count)
{
    m_parts = count;
}

void
ProgressBar::UpdatePart(double done)
{
    // The count is a forecast, so the parts alone never end the bar.
    constexpr double SURE_SHARE = 0.9;
    const double share = (m_finishedParts + done) / m_parts;
    Update(share < SURE_SHARE ? share
                              : 1 - std::pow(1 - SURE_SHARE, 2) / (share + 1 - 2 * SURE_SHARE));
}

void
ProgressBar::Update(double done)
{
    m_done = std::max(m_done, done);
    if (m_outer && m_outer->m_parts > 0)
    {
        m_outer->UpdatePart(m_done);
    }
    else if (m_enabled && GetSeconds() >= m_delay && !(m_outer && m_outer->HasOpenLine()))
    {
        Draw();
    }
}

void
ProgressBar::Finish()
{
    if (m_drawn > 0)
    {
        Update(1);
        EndLine();
    }
}

bool
ProgressBar::IsCountingParts()
{
    return g_innermost && g_innermost->m_parts > 0;
}

bool
ProgressBar::HasOpenLine() const
{
    return m_drawn > 0 || (m_outer && m_outer->HasOpenLine());
}

void
ProgressBar::Draw()
{
    const int wanted = std::clamp(static_cast<int>(m_done * WIDTH + 1e-6), 0, WIDTH);
    const double seconds = GetSeconds();
    const double left = wanted > 0 && wanted < WIDTH ? seconds * (1 - m_done) / m_done : 0;
    if (IsOnTerminal() && wanted > 0 && (wanted > m_drawn || seconds > m_lastForecast + 1))
    {
        std::cerr << "\r\033[Kmr-fdpf: " << m_label << " [" << std::string(wanted, '#')
                  << std::string(WIDTH - wanted, ' ') << "] "
                  << (left > 0 ? DescribeTimeLeft(left) : "") << std::flush;
        m_lastForecast = seconds;
    }
    else if (wanted > m_drawn)
    {
        std::cerr << (m_drawn == 0 ? "mr-fdpf: " + m_label + " [" : "")
                  << std::string(wanted - m_drawn, '#');
        if (left > 1 && seconds > m_lastForecast + (m_lastForecast > 0 ? (seconds + left) / 4 : 0))
        {
            std::cerr << ' ' << DescribeTimeLeft(left) << ' ';
            m_lastForecast = seconds;
        }
        std::cerr << std::flush;
    }
    m_drawn = wanted;
}

} // namespace mrfdpf
