#include "plane/grid/staircase.h"

#include "tree/algebra/linear-systems.h"

#include <array>

namespace mrfdpf
{

Staircase::Staircase(const Slope& slope, const LatticeWave& wave, double angle)
    : m_slope(slope),
      m_stiffness(wave.GetStiffness())
{
    const Point along = Point{1.0 * slope.run, 1.0 * slope.rise} * (slope.GetCosine() / slope.run);
    m_waveVector = wave.GetWaveVector(along.TurnLeft() * std::cos(angle) + along * std::sin(angle));
    const int run = slope.run;
    const Matrix band = MakeBand(0, 1, 1);
    Matrix row = Matrix::Zero(run, 3 * Eigen::Index{run});
    for (int i = 0; i < run; ++i)
    {
        row.row(i).segment(i, band.rows()) = band.col(i).transpose();
    }
    m_toFront = row.leftCols(run);

    // Cyclic reduction doubles the depth of each half-space until a faint loss has absorbed all.
    constexpr double FAINT_LOSS = 1e-6;
    Matrix front = m_toFront;
    Matrix self = row.middleCols(run, run);
    Matrix behind = row.rightCols(run);
    self.diagonal().array() += Complex(0, FAINT_LOSS * m_stiffness);
    m_frontLoad = m_backLoad = Matrix::Zero(run, run);
    while (front.norm() + behind.norm() > 1e-9)
    {
        const Matrix inverse = SolveSquare(self, Matrix::Identity(run, run));
        const Matrix toFront = inverse * front;
        const Matrix toBack = inverse * behind;
        const Matrix viaFront = front * toBack;
        const Matrix viaBack = behind * toFront;
        m_frontLoad -= viaFront;
        m_backLoad -= viaBack;
        self -= viaFront + viaBack;
        front = -front * toFront;
        behind = -behind * toBack;
    }
}

Staircase::Matrix
Staircase::MakeBand(int cells, Complex permittivity, Complex permeability) const
{
    const int run = m_slope.run;
    const auto inWall = [&](int u) { return u >= 0 && u < cells * run ? 1 : 0; };
    const std::array<Complex, 3> linkByWallEnds{1, 2.0 / (1.0 + permeability), 1.0 / permeability};
    const Complex phaseX = std::polar(1.0, -m_waveVector.x);
    const Complex phaseY = std::polar(1.0, -m_waveVector.y);
    const std::array<std::pair<int, Complex>, 4> neighbours{{{-m_slope.rise, phaseX},
                                                             {m_slope.rise, std::conj(phaseX)},
                                                             {run, phaseY},
                                                             {-run, std::conj(phaseY)}}};
    Matrix band = Matrix::Zero(2 * run + 1, Eigen::Index{cells + 2} * run);
    for (int i = 0; i < band.cols(); ++i)
    {
        const int u = i - run;
        band(run, i) -= m_stiffness * (inWall(u) == 1 ? permittivity : 1);
        for (const auto& [step, phase] : neighbours)
        {
            const Complex link = linkByWallEnds[inWall(u) + inWall(u + step)];
            band(run, i) += link;
            band(run + step, i) -= link * phase;
        }
    }
    return band;
}

Staircase::Powers
Staircase::Scatter(int cells, Complex permittivity, Complex permeability) const
{
    const int run = m_slope.run;
    Matrix band = MakeBand(cells, permittivity, permeability);
    const auto size = static_cast<int>(band.cols());
    for (int i = 0; i < run; ++i)
    {
        band.col(i).segment(run - i, run) += m_frontLoad.row(i).transpose();
        band.col(size - run + i).segment(run - i, run) += m_backLoad.row(i).transpose();
    }
    // With the plane wave's phase taken out, the incident wave is 1 in each cell.
    const Eigen::VectorXcd incident = Eigen::VectorXcd::Ones(run);
    Eigen::VectorXcd field = Eigen::VectorXcd::Zero(size + run);
    field.head(run) = (m_frontLoad - m_toFront) * incident;
    // Elimination starts at a radiating row, so no pivot vanishes.
    for (int i = 0; i < size; ++i)
    {
        const Complex inverse = 1.0 / band(run, i);
        band.col(i).tail(run) *= inverse;
        field[i] *= inverse;
        for (int below = 1; below <= run && i + below < size; ++below)
        {
            const Complex factor = band(run - below, i + below);
            band.col(i + below).segment(run - below + 1, run) -= factor * band.col(i).tail(run);
            field[i + below] -= factor * field[i];
        }
    }
    for (int i = size - 1; i >= 0; --i)
    {
        field[i] -= band.col(i).tail(run).cwiseProduct(field.segment(i + 1, run)).sum();
    }

    // Grating orders are orthogonal under the form that gives the power flow.
    const auto flow = [](const Eigen::VectorXcd& a, const Matrix& load, const Eigen::VectorXcd& b) {
        return std::abs(a.dot(load * b) - (load * a).dot(b));
    };
    const Eigen::VectorXcd behind = field.segment(size - run, run);
    const Eigen::VectorXcd reflected = field.head(run) - incident;
    const double arriving = flow(incident, m_backLoad, incident);
    return {flow(behind, m_backLoad, behind) / arriving,
            std::pow(flow(incident, m_backLoad, behind) / arriving, 2),
            flow(reflected, m_frontLoad, reflected) / arriving};
}

} // namespace mrfdpf
