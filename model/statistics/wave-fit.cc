#include "statistics/wave-fit.h"

#include "tree/algebra/linear-systems.h"

#include <Eigen/Geometry>
#include <utility>

namespace mrfdpf
{
namespace
{

using Eigen::Index;
using Eigen::MatrixXcd;

/// A wave's unknowns, in columns: its lateness in turns across the band, and then its angles.
enum WaveUnknown
{
    TURNS,
    TX_AZIMUTH,
    RX_AZIMUTH,
    TX_INCLINATION,
    RX_INCLINATION,
    WAVE_UNKNOWNS
};

using WaveSet = Eigen::Matrix<double, WAVE_UNKNOWNS, Eigen::Dynamic>;

/// Patterns over all samples. Each is a product of one column from each factor.
struct Signatures
{
    MatrixXcd inBand;
    MatrixXcd atEnds; ///< A row for each pair of elements

    MatrixXcd Overlap() const
    {
        return (inBand.adjoint() * inBand).cwiseProduct(atEnds.adjoint() * atEnds);
    }

    Eigen::VectorXcd Project(const MatrixXcd& samples) const
    {
        return (inBand.adjoint() * samples).cwiseProduct(atEnds.adjoint()).rowwise().sum();
    }
};

Eigen::Vector3d
ToVector3d(const Position& position)
{
    return {position.x, position.y, position.z};
}

/// @return for each pair of elements, the sum of their places along a vector at each end
Eigen::VectorXd
SumAlong(const ProbeScan& scan, const Eigen::Vector3d& atTx, const Eigen::Vector3d& atRx)
{
    return ((scan.txPlaces * atTx).replicate(1, scan.rxPlaces.rows()).rowwise() +
            (scan.rxPlaces * atRx).transpose())
        .reshaped();
}

/**
 * How a spherical wave differs from a plane one between each pair of elements, as logarithms. One
 * that arrives along another line than it left on is taken to have met one mirror.
 */
struct Front
{
    /// @param out,back unit vectors, from each end along the path
    Front(const ProbeScan& scan,
          const Eigen::Vector3d& out,
          const Eigen::Vector3d& back,
          double metres)
    {
        constexpr double LEAST_TURN = 0.1;
        const Eigen::Vector3d normal = out.cross(back);
        const Eigen::Vector3d shared = !scan.isInSpace        ? Eigen::Vector3d::UnitZ().eval()
                                       : normal.norm() > 1e-3 ? normal.normalized()
                                                              : out.unitOrthogonal();
        const Eigen::Vector3d atTx = shared.cross(out);
        const Eigen::Vector3d atRx =
            shared.cross(back) * ((out + back).norm() > LEAST_TURN ? -1 : 1);
        const Eigen::ArrayXd across = SumAlong(scan, shared, -shared);
        const Eigen::ArrayXd within = SumAlong(scan, atTx, atRx);
        const double curvature = scan.bending / metres;
        curve = curvature * (SumAlong(scan, out, back).array() * (scan.isInSpace ? 1 : 0.5) -
                             Complex(0, 0.5) * (across.square() + within.square()));
        const auto tilt = [](const Eigen::Vector3d& unit) {
            return unit.z() / (1.05 - unit.z() * unit.z()); // Finite at the poles
        };
        dipoles = curvature * (tilt(out) * (across * shared.z() + within * atTx.z()) +
                               tilt(back) * (within * atRx.z() - across * shared.z()));
    }

    Eigen::ArrayXcd curve;
    Eigen::ArrayXd dipoles; ///< Their patterns, along each pair's own line
};

Eigen::VectorXcd
ToUnitWave(const Eigen::VectorXd& phases)
{
    return (Complex(0, 1) * phases).array().exp() / std::sqrt(phases.size());
}

class WaveFitter
{
  public:
    explicit WaveFitter(const ProbeScan& scan)
        : m_scan(scan),
          m_width(scan.offsets.maxCoeff() - scan.offsets.minCoeff()),
          m_perTurn(scan.offsets * (-2 * PI / m_width)),
          m_samples(scan.samples.normalized()),
          m_unknowns(scan.isInSpace ? WAVE_UNKNOWNS : TX_INCLINATION)
    {
        const Eigen::Vector3d line = ToVector3d(scan.line);
        m_straightCurve = Front(scan, line.normalized(), -line.normalized(), line.norm()).curve;
    }

    /// @return the share of the power that is left unexplained
    double AddWave();
    std::vector<PlaneWave> ListWaves() const;

  private:
    /// Waves with their best amplitudes.
    struct Trial
    {
        WaveSet waves;
        Eigen::VectorXcd amplitudes;
        double left{1};
        double cost{1};
    };

    Signatures Sign(const WaveSet& waves) const;

    /// @return the signatures, and then their derivatives by each kind of unknown
    Signatures SignWithSlopes(const WaveSet& waves) const;
    Trial Try(WaveSet waves, double restraint) const;
    WaveSet FindStrongest(const MatrixXcd& left) const;

    /// One step of Levenberg and Marquardt's method. @return whether another is worth taking
    bool Improve(double& damping);

    const ProbeScan& m_scan;
    double m_width;
    Eigen::VectorXd m_perTurn; ///< The phase at each offset, of a wave that is one turn late
    MatrixXcd m_samples;
    Eigen::ArrayXcd m_straightCurve; ///< Which an excess lacks
    Index m_unknowns;                ///< Of a wave
    Trial m_best;
};

Signatures
WaveFitter::Sign(const WaveSet& waves) const
{
    Signatures signs{MatrixXcd(m_samples.rows(), waves.cols()),
                     MatrixXcd(m_samples.cols(), waves.cols())};
    for (Index i = 0; i < waves.cols(); ++i)
    {
        const auto wave = waves.col(i);
        const Position out = Bearing{wave[TX_AZIMUTH], wave[TX_INCLINATION]}.ToUnit();
        const Position back = Bearing{wave[RX_AZIMUTH], wave[RX_INCLINATION]}.ToUnit();
        const double metres = m_scan.line.GetDistance({}) + SPEED_OF_LIGHT * wave[TURNS] / m_width;
        signs.inBand.col(i) = ToUnitWave(m_perTurn * wave[TURNS]);
        const Eigen::ArrayXd phases = SumAlong(m_scan,
                                               ToVector3d(m_scan.dispersion.GetWaveVector(out)),
                                               ToVector3d(m_scan.dispersion.GetWaveVector(back)));
        const Front front(m_scan, ToVector3d(out), ToVector3d(back), metres);
        signs.atEnds.col(i) =
            (Complex(0, 1) * phases + front.curve - m_straightCurve + front.dipoles).exp();
        signs.atEnds.col(i).normalize();
    }
    return signs;
}

Signatures
WaveFitter::SignWithSlopes(const WaveSet& waves) const
{
    const Signatures plain = Sign(waves);
    Signatures all{plain.inBand.replicate(1, 1 + m_unknowns),
                   plain.atEnds.replicate(1, 1 + m_unknowns)};
    for (Index column = waves.cols(); column < all.inBand.cols(); ++column)
    {
        const Index unknown = column / waves.cols() - 1;
        if (unknown == TURNS)
        {
            all.inBand.col(column).array() *= Complex(0, 1) * m_perTurn.array();
            continue;
        }
        const auto wave = waves.col(column % waves.cols());
        const bool isTx = unknown == TX_AZIMUTH || unknown == TX_INCLINATION;
        const double azimuth = wave[isTx ? TX_AZIMUTH : RX_AZIMUTH];
        const double inclination = wave[isTx ? TX_INCLINATION : RX_INCLINATION];
        // A unit vector's derivative by an angle lies a right angle further on.
        const Eigen::Vector3d slope = ToVector3d(
            unknown >= TX_INCLINATION ? Bearing{azimuth, inclination + PI / 2}.ToUnit()
                                      : Bearing{azimuth + PI / 2}.ToUnit() * std::sin(inclination));
        all.atEnds.col(column).array() *=
            Complex(0, 1) *
            SumAlong(m_scan, slope * (isTx ? 1 : 0), slope * (isTx ? 0 : 1)).array();
    }
    return all;
}

WaveFitter::Trial
WaveFitter::Try(WaveSet waves, double restraint) const
{
    // Nothing comes before the straight wave, but the grid may put that a little early.
    constexpr double EARLIEST = -0.5e-9;
    waves.row(TURNS) = waves.row(TURNS).cwiseMax(EARLIEST * m_width);
    const Signatures signs = Sign(waves);
    MatrixXcd overlap = signs.Overlap();
    overlap.diagonal().array() += restraint;
    const Eigen::VectorXcd shares = signs.Project(m_samples);
    const Eigen::VectorXcd amplitudes = SolveHermitian(overlap, shares);
    const double cost = 1 - shares.dot(amplitudes).real();
    return {std::move(waves), amplitudes, cost - restraint * amplitudes.squaredNorm(), cost};
}

WaveSet
WaveFitter::FindStrongest(const MatrixXcd& left) const
{
    constexpr int DELAYS_TRIED = 3;
    constexpr double TURNS_A_STEP = 0.5;
    const int directions = m_scan.isInSpace ? 200 : 48;
    std::vector<Bearing> around;
    MatrixXcd txBeams(m_scan.txPlaces.rows(), directions);
    MatrixXcd rxBeams(m_scan.rxPlaces.rows(), directions);
    for (int i = 0; i < directions; ++i)
    {
        // In space, a spiral that covers the sphere evenly.
        around.push_back(m_scan.isInSpace ? Bearing{PI * (std::sqrt(5.0) - 1) * i,
                                                    std::acos(1 - (2 * i + 1.0) / directions)}
                                          : Bearing{2 * PI * i / directions});
        txBeams.col(i) = ToUnitWave(m_scan.txPlaces * ToVector3d(around.back().ToUnit()));
        rxBeams.col(i) = ToUnitWave(m_scan.rxPlaces * ToVector3d(around.back().ToUnit()));
    }

    // The last turns are the first ones' skirts, wrapped around.
    MatrixXcd byDelay(static_cast<Index>((left.rows() - 3.0) / TURNS_A_STEP), left.cols());
    for (Index step = 0; step < byDelay.rows(); ++step)
    {
        byDelay.row(step) = ToUnitWave(m_perTurn * (TURNS_A_STEP * step)).adjoint() * left;
    }
    Eigen::VectorXd powers = byDelay.rowwise().squaredNorm();
    WaveSet strongest = WaveSet::Zero(WAVE_UNKNOWNS, 1);
    double highest = 0;
    for (int tried = 0; tried < DELAYS_TRIED; ++tried)
    {
        Index step = 0;
        powers.maxCoeff(&step);
        powers[step] = 0;
        const MatrixXcd pairs = byDelay.row(step).reshaped(txBeams.rows(), rxBeams.rows());
        const MatrixXcd beamed = txBeams.adjoint() * pairs * rxBeams.conjugate();
        Index tx = 0;
        Index rx = 0;
        if (const double power = beamed.cwiseAbs2().maxCoeff(&tx, &rx); power > highest)
        {
            highest = power;
            strongest << TURNS_A_STEP * step, around[tx].azimuth, around[rx].azimuth,
                around[tx].inclination, around[rx].inclination;
        }
    }
    return strongest;
}

bool
WaveFitter::Improve(double& damping)
{
    // Where much is unexplained, it would be explained by large waves that nearly cancel.
    const double restraint = 0.1 * m_best.left + 1e-7;
    m_best = Try(m_best.waves, restraint);
    const Index count = m_best.waves.cols();
    const Signatures signs = SignWithSlopes(m_best.waves);
    MatrixXcd overlap = signs.Overlap();
    overlap.diagonal().head(count).array() += restraint;
    const Eigen::VectorXcd left =
        signs.Project(m_samples) - overlap.leftCols(count) * m_best.amplitudes;

    // The real unknowns: both parts of each amplitude, and then the waves' own.
    const Index size = count * (2 + m_unknowns);
    Eigen::VectorXi columns(size);
    columns << Eigen::VectorXi::LinSpaced(count, 0, count - 1),
        Eigen::VectorXi::LinSpaced(size - count, 0, size - count - 1);
    Eigen::VectorXcd factors(size);
    factors << Eigen::VectorXcd::Ones(count), Eigen::VectorXcd::Constant(count, {0, 1}),
        m_best.amplitudes.replicate(m_unknowns, 1);
    const Eigen::MatrixXd curvature =
        (factors.conjugate().asDiagonal() * overlap(columns, columns) * factors.asDiagonal())
            .real();
    const Eigen::VectorXd descent = factors.conjugate().cwiseProduct(left(columns)).real();

    constexpr double HEAVIEST_DAMPING = 1e3;
    constexpr double LEAST_GAIN = 1e-3;
    for (; damping < HEAVIEST_DAMPING; damping *= 8)
    {
        Eigen::MatrixXd damped = curvature;
        damped.diagonal().array() += damping * curvature.diagonal().array() + 1e-12;
        const Eigen::VectorXd step = SolvePositive(damped, descent).tail(count * m_unknowns);
        WaveSet moved = m_best.waves;
        moved.topRows(m_unknowns) += step.reshaped(count, m_unknowns).transpose();
        if (Trial trial = Try(std::move(moved), restraint); trial.cost < m_best.cost)
        {
            const bool gains = m_best.cost - trial.cost > LEAST_GAIN * m_best.cost;
            m_best = std::move(trial);
            damping /= 8;
            return gains;
        }
    }
    return false;
}

double
WaveFitter::AddWave()
{
    constexpr int MOST_STEPS = 40;
    const Signatures signs = Sign(m_best.waves);
    const WaveSet strongest =
        FindStrongest(m_samples - MatrixXcd(signs.inBand * m_best.amplitudes.asDiagonal()) *
                                      signs.atEnds.transpose());
    m_best.waves.conservativeResize(Eigen::NoChange, m_best.waves.cols() + 1);
    m_best.waves.rightCols<1>() = strongest;
    double damping = 1e-2;
    for (int step = 0; step < MOST_STEPS && (Improve(damping) || step == 0); ++step)
    {
    }
    return m_best.left;
}

std::vector<PlaneWave>
WaveFitter::ListWaves() const
{
    // Waves that are this alike share out their sum by chance, so the stronger one takes it.
    constexpr double ALIKE = 0.97;
    const MatrixXcd overlap = Sign(m_best.waves).Overlap();
    Eigen::VectorXcd amplitudes = m_best.amplitudes;
    const double size = m_scan.samples.norm() / std::sqrt(m_samples.size());
    const auto toBearing = [](double azimuth, double inclination) {
        return Bearing::Along(Bearing{azimuth, inclination}.ToUnit());
    };
    std::vector<PlaneWave> waves;
    for (Index strongest = 0; amplitudes.cwiseAbs().maxCoeff(&strongest) > 0;)
    {
        Complex sum;
        for (Index i = 0; i < amplitudes.size(); ++i)
        {
            if (std::abs(overlap(strongest, i)) > ALIKE)
            {
                sum += overlap(strongest, i) * std::exchange(amplitudes[i], 0);
            }
        }
        const auto wave = m_best.waves.col(strongest);
        waves.push_back({wave[TURNS] / m_width,
                         {toBearing(wave[TX_AZIMUTH], wave[TX_INCLINATION]),
                          toBearing(wave[RX_AZIMUTH], wave[RX_INCLINATION])},
                         sum * size});
    }
    return waves;
}

} // namespace

std::vector<PlaneWave>
FitPlaneWaves(const ProbeScan& scan, size_t most)
{
    // Under this share, what is left is the solver's own error.
    constexpr double LEAST_GAIN = 3e-4;
    if (!(scan.samples.squaredNorm() > 0))
    {
        return {};
    }
    WaveFitter fitter(scan);
    std::vector<PlaneWave> waves;
    double left = 1;
    for (size_t count = 0; count < most && left > LEAST_GAIN; ++count)
    {
        const double before = std::exchange(left, fitter.AddWave());
        if (before - left < LEAST_GAIN)
        {
            break;
        }
        waves = fitter.ListWaves();
    }
    return waves;
}

} // namespace mrfdpf
