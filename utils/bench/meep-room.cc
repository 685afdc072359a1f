#include "bench/meep-room.h"

#include <meep.hpp>

namespace mrfdpf
{
namespace
{

/// Lengths are in metres, and times in the crossing of one.
class Dielectrics : public meep::material_function
{
  public:
    Dielectrics(const std::vector<Dielectric>& solids, double cellSize, const Position& origin)
        : m_solids(solids),
          m_cellSize(cellSize),
          m_origin(origin)
    {
    }

    double chi1p1(meep::field_type type, const meep::vec& at) override
    {
        return type == meep::E_stuff ? Average(at).real() : 1;
    }

    bool has_conductivity(meep::component component) override
    {
        return meep::is_D(component);
    }

    double conductivity(meep::component /* component */, const meep::vec& at) override
    {
        const Complex mean = Average(at);
        return mean.imag() / (VACUUM_PERMITTIVITY * SPEED_OF_LIGHT * mean.real());
    }

  private:
    /// A field that lies in a face meets the mean of both sides. @return permittivity + j
    /// conductivity
    Complex Average(const meep::vec& at) const
    {
        constexpr int CORNERS = 8;
        Complex sum;
        for (int corner = 0; corner < CORNERS; ++corner)
        {
            const Position aside{(corner & 1) - 0.5, (corner >> 1 & 1) - 0.5, (corner >> 2) - 0.5};
            const Position place =
                m_origin + Position{at.x(), at.y(), at.z()} + aside * (m_cellSize / 2);
            Complex own = 1;
            for (const auto& [box, permittivity, siemens] : m_solids)
            {
                own = box.Contains(place) ? Complex(permittivity, siemens) : own;
            }
            sum += own;
        }
        return sum / (1.0 * CORNERS);
    }

    const std::vector<Dielectric>& m_solids;
    double m_cellSize;
    Position m_origin;
};

} // namespace

Eigen::MatrixXcd
SolveRoomWithMeep(const std::vector<Dielectric>& solids,
                  double cellSize,
                  const Position& source,
                  const std::vector<Position>& readers,
                  const std::vector<double>& frequencies)
{
    constexpr int ABSORBING_CELLS = 10;
    constexpr int CLEAR_CELLS = 4;
    constexpr double LAST_SECONDS = 130e-9; // The room has lost 50 dB by then
    Cuboid whole{source, source};
    for (const Dielectric& solid : solids)
    {
        for (const int axis : {0, 1, 2})
        {
            const double margin = (ABSORBING_CELLS + CLEAR_CELLS) * cellSize;
            whole.low[axis] = std::min(whole.low[axis], solid.box.low[axis] - margin);
            whole.high[axis] = std::max(whole.high[axis], solid.box.high[axis] + margin);
        }
    }
    const auto toMeep = [&](const Position& place) {
        return meep::vec(place.x - whole.low.x, place.y - whole.low.y, place.z - whole.low.z);
    };
    meep::verbosity = 0;
    Dielectrics materials(solids, cellSize, whole.low);
    const Position size = whole.GetSize();
    meep::structure structure(meep::vol3d(size.x, size.y, size.z, 1 / cellSize),
                              materials,
                              meep::pml(ABSORBING_CELLS * cellSize));
    meep::fields fields(&structure);
    fields.use_real_fields();
    const Eigen::ArrayXd wavenumbers =
        Eigen::Map<const Eigen::ArrayXd>(frequencies.data(),
                                         static_cast<Eigen::Index>(frequencies.size())) *
        (2 * PI / SPEED_OF_LIGHT);
    const double centre = wavenumbers.mean() / (2 * PI);
    meep::gaussian_src_time pulse(centre, centre);
    pulse.is_integrated = true;
    fields.add_point_source(meep::Ez, pulse, toMeep(source));
    Eigen::MatrixXcd spectra =
        Eigen::MatrixXcd::Zero(wavenumbers.size(), static_cast<Eigen::Index>(readers.size()));
    Eigen::VectorXcd moment = Eigen::VectorXcd::Zero(wavenumbers.size());
    while (fields.time() < LAST_SECONDS * SPEED_OF_LIGHT)
    {
        fields.step();
        const Eigen::VectorXcd phases = (wavenumbers * Complex(0, -fields.time())).exp();
        moment += phases * pulse.dipole(fields.time()).real();
        for (Eigen::Index i = 0; i < spectra.cols(); ++i)
        {
            spectra.col(i) += phases * fields.get_field(meep::Ez, toMeep(readers[i])).real();
        }
    }
    // At broadside, a moment p radiates k^2 p exp(-j k r) / (4 pi r).
    for (Eigen::Index i = 0; i < spectra.cols(); ++i)
    {
        const double distance = source.GetDistance(readers[i]);
        spectra.col(i).array() *= 4 * PI * distance * (wavenumbers * Complex(0, distance)).exp() /
                                  (wavenumbers.square() * moment.array());
    }
    return spectra;
}

} // namespace mrfdpf
