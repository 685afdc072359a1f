#include "engine/space-pattern.h"

#include "base/diagnostics.h"
#include "base/number-key.h"
#include "engine/pattern.h"
#include "tree/algebra/linear-systems.h"
#include "tree/lattice.h"

#include <Eigen/Geometry>

namespace mrfdpf
{
namespace
{

using Eigen::Index;

constexpr int RINGS = 12;
constexpr int SPOKES = 24;
constexpr double SPACING = 0.25; ///< Between dipoles, in wavelengths
constexpr int STEPS = 2;

struct Direction
{
    double azimuth;
    double inclination;

    /// @return the root of its share of the sphere
    double GetWeight() const
    {
        return std::sqrt(std::sin(inclination) * PI / (2 * RINGS * SPOKES));
    }

    /// @return unit vectors in columns: outwards, along theta and along phi
    Eigen::Matrix3d GetAxes() const
    {
        const Eigen::Matrix3d turned = (Eigen::AngleAxisd(azimuth, Eigen::Vector3d::UnitZ()) *
                                        Eigen::AngleAxisd(inclination, Eigen::Vector3d::UnitY()))
                                           .toRotationMatrix();
        return turned(Eigen::all, {2, 0, 1});
    }

    static Direction Get(Index i)
    {
        const auto [ring, spoke] = std::div(static_cast<int>(i), SPOKES);
        return {2 * PI * spoke / SPOKES, PI * (ring + 0.5) / RINGS};
    }
};

constexpr Index DIRECTIONS = Index{RINGS} * SPOKES;

/// The dipoles that patterns are made of. The first place is the antenna's own.
struct Basis
{
    static const Basis& Get()
    {
        static const Basis basis;
        return basis;
    }

    std::vector<Position> offsets{{}};
    Eigen::MatrixXcd fields; ///< Of each moment at each place (columns), as samples
    Eigen::MatrixXcd overlaps;

  private:
    Basis()
    {
        Box{{-STEPS, -STEPS, -STEPS}, {2 * STEPS + 1, 2 * STEPS + 1, 2 * STEPS + 1}}.ForEachCell(
            [&](const Index3& at) {
                const int square = at[0] * at[0] + at[1] * at[1] + at[2] * at[2];
                if (square > 0 && square <= STEPS * STEPS)
                {
                    offsets.push_back(Position{1.0 * at[0], 1.0 * at[1], 1.0 * at[2]} * SPACING);
                }
            });
        fields.resize(3 * DIRECTIONS, 6 * static_cast<Index>(offsets.size()));
        for (Index i = 0; i < DIRECTIONS; ++i)
        {
            const Direction direction = Direction::Get(i);
            const Eigen::Vector3d out = direction.GetAxes().col(0);
            for (Index column = 0; column < fields.cols(); ++column)
            {
                fields.block<3, 1>(3 * i, column) =
                    direction.GetWeight() *
                    Dipole{offsets[column / 6], Dipole::Moments::Unit(column % 6)}.Radiate(
                        {out.x(), out.y(), out.z()});
            }
        }
        overlaps = fields.adjoint() * fields;
    }
};

double
GetAmplitude(const Polarization& field)
{
    return std::hypot(field[0], field[1]);
}

} // namespace

Eigen::Vector3cd
Dipole::Radiate(const Position& direction) const
{
    const Eigen::Vector3d out(direction.x, direction.y, direction.z);
    Eigen::Matrix3d crossOut;
    crossOut << 0, out.z(), -out.y(), -out.z(), 0, out.x(), out.y(), -out.x(), 0;
    const double ahead = offset.x * out.x() + offset.y * out.y() + offset.z * out.z();
    return std::polar(1.0, 2 * PI * ahead) *
           (crossOut * (moments.tail<3>() - crossOut * moments.head<3>()));
}

SpacePattern::SpacePattern(const Field& field)
    : m_samples(3 * DIRECTIONS)
{
    constexpr double ALIKE = 1e-3;
    Eigen::ArrayXXd amplitudes(SPOKES, RINGS);
    Dipole::Moments nearest = Dipole::Moments::Zero();
    for (Index i = 0; i < DIRECTIONS; ++i)
    {
        const Direction direction = Direction::Get(i);
        const Polarization value = field(direction.azimuth, direction.inclination);
        const Eigen::Matrix3d axes = direction.GetAxes();
        const Eigen::Vector3d inSpace = axes.rightCols<2>() * Eigen::Vector2d(value[0], value[1]);
        amplitudes(i) = GetAmplitude(value);
        m_samples.segment<3>(3 * i) = direction.GetWeight() * inSpace;
        nearest.head<3>() += std::sin(direction.inclination) * inSpace;
        nearest.tail<3>() += std::sin(direction.inclination) * axes.col(0).cross(inSpace);
    }
    m_id = MakeId({m_samples.begin(), m_samples.end()});
    const double peak = amplitudes.maxCoeff();
    if (peak - amplitudes.minCoeff() <= ALIKE * peak)
    {
        nearest = (nearest.cwiseAbs().array() > ALIKE * nearest.norm()).select(nearest, 0);
        m_free = {{{}, peak * nearest.normalized()}};
        m_samples = {};
    }
    else if ((amplitudes.colwise() - amplitudes.col(0)).abs().maxCoeff() <= ALIKE * peak)
    {
        for (Index i = 0; i < DIRECTIONS; ++i)
        {
            m_samples.segment<3>(3 * i) *= std::sin(Direction::Get(i).inclination);
        }
    }
}

const SpacePattern&
SpacePattern::GetVerticalDipole()
{
    static const SpacePattern dipole([](double, double) { return Polarization{1, 0}; });
    return dipole;
}

double
SpacePattern::GetRadius() const
{
    return m_samples.size() > 0 ? STEPS * SPACING : 0;
}

std::vector<Dipole>
SpacePattern::Synthesize(const std::function<bool(const Position&)>& isFree) const
{
    if (m_samples.size() == 0)
    {
        return m_free;
    }
    if (!m_samples.allFinite())
    {
        throw InputError("an antenna has no finite gain in some direction");
    }
    const Basis& basis = Basis::Get();
    if (m_projections.size() == 0)
    {
        m_projections = basis.fields.adjoint() * m_samples;
    }
    std::vector<Dipole> dipoles;
    std::vector<Index> chosen;
    for (Index place = 0; place < static_cast<Index>(basis.offsets.size()); ++place)
    {
        if (place == 0 || isFree(basis.offsets[place]))
        {
            dipoles.push_back({basis.offsets[place], {}});
            for (Index moment = 0; moment < 6; ++moment)
            {
                chosen.push_back(6 * place + moment);
            }
        }
    }
    // Equation (10). The cost keeps the dipoles from cancelling, which would magnify the grid's
    // errors.
    constexpr double COST = 2e-3;
    Eigen::MatrixXcd normal = basis.overlaps(chosen, chosen);
    normal.diagonal().array() += COST;
    const Eigen::VectorXcd moments = SolveHermitian(normal, m_projections(chosen));
    constexpr double WORST_MISS = 0.1;
    if (moments.dot(m_projections(chosen)).real() < (1 - WORST_MISS) * m_samples.squaredNorm())
    {
        WarnOnce("sharp pattern in space",
                 "the 3D engine smooths an antenna's pattern, as its beam is under about 40 "
                 "degrees wide or solids hem it in");
    }
    for (size_t i = 0; i < dipoles.size(); ++i)
    {
        dipoles[i].moments = moments.segment<6>(6 * static_cast<Index>(i));
    }
    return dipoles;
}

const std::vector<Dipole>&
SpacePattern::GetFreeDipoles() const
{
    if (m_free.empty())
    {
        m_free = Synthesize([](const Position&) { return true; });
    }
    return m_free;
}

Eigen::Vector3cd
SpacePattern::Radiate(const Position& direction) const
{
    Eigen::Vector3cd field = Eigen::Vector3cd::Zero();
    for (const Dipole& dipole : GetFreeDipoles())
    {
        field += dipole.Radiate(direction);
    }
    return field;
}

} // namespace mrfdpf
