#include "bench/meep-peer.h"

#include "plane/grid/lattice-wave.h"

#include <meep.hpp>

namespace mrfdpf
{
namespace
{

/// Lengths are in cells, and times in the crossing of one. Some walls are faster than air.
constexpr double TIME_STEP = 0.6;

/// @return the angular frequency at which Meep's equations are the grid's
double
FindTurnRate(const GridLayout& layout, double offset)
{
    const double stiffness = LatticeWave(layout.GetWavenumber(offset)).GetStiffness();
    return 2 / TIME_STEP * std::asin(std::sqrt(stiffness) * TIME_STEP / 2);
}

class Walls : public meep::material_function
{
  public:
    explicit Walls(const PlanGrid& grid)
        : m_grid(grid),
          m_rate(FindTurnRate(grid.GetLayout(), 0))
    {
    }

    double chi1p1(meep::field_type type, const meep::vec& at) override
    {
        return Find(type == meep::E_stuff, at).real();
    }

    bool has_mu() override
    {
        return true;
    }

    bool has_conductivity(meep::component component) override
    {
        return component == meep::Dz || component == meep::Bx || component == meep::By;
    }

    double conductivity(meep::component component, const meep::vec& at) override
    {
        const Complex value = Find(component == meep::Dz, at);
        return -m_rate * value.imag() / value.real();
    }

  private:
    /// @return a cell's permittivity, or the permeability between two
    Complex Find(bool isElectric, const meep::vec& at) const
    {
        const Lattice& lattice = m_grid.GetLattice();
        Complex sum;
        for (const double aside : {-0.25, 0.25})
        {
            const auto round = [&](double place, int axis) {
                return std::clamp(static_cast<int>(std::lround(place + aside)),
                                  0,
                                  lattice.box.size[axis] - 1);
            };
            const CellMedium& medium = m_grid.GetUnstretchedMedium(
                lattice.kinds[lattice.box.IndexOf({round(at.x(), 0), round(at.y(), 1), 0})]);
            sum += isElectric ? medium.permittivity : medium.permeability[0];
        }
        return sum / 2.0;
    }

    const PlanGrid& m_grid;
    double m_rate;
};

} // namespace

double
StepWithMeep(const PlanGrid& grid,
             const Index3& source,
             const std::vector<Index3>& readers,
             const std::vector<double>& offsets,
             const std::function<bool(const Eigen::MatrixXcd&)>& isDone)
{
    constexpr int STEPS_PER_CHECK = 250;
    constexpr double LONGEST = 1.5e-6;
    const GridLayout& layout = grid.GetLayout();
    meep::verbosity = 0;
    Walls walls(grid);
    meep::structure structure(meep::vol2d(layout.columns - 1, layout.rows - 1, 1),
                              walls,
                              meep::pml(layout.border),
                              meep::identity(),
                              0,
                              TIME_STEP);
    meep::fields fields(&structure);
    fields.use_real_fields();
    const double frequency = FindTurnRate(layout, 0) / (2 * PI);
    fields.add_point_source(meep::Ez,
                            meep::gaussian_src_time(frequency, frequency / 4),
                            meep::vec(source[0], source[1]));
    Eigen::ArrayXcd turns(offsets.size());
    std::transform(offsets.begin(), offsets.end(), turns.begin(), [&](double offset) {
        return std::polar(1.0, -FindTurnRate(layout, offset) * TIME_STEP);
    });
    Eigen::ArrayXcd phases = turns;
    Eigen::MatrixXcd spectra = Eigen::MatrixXcd::Zero(offsets.size(), readers.size());
    const auto seconds = [&] { return fields.time() * layout.cellSize / SPEED_OF_LIGHT; };
    do
    {
        for (int step = 0; step < STEPS_PER_CHECK; ++step, phases *= turns)
        {
            fields.step();
            for (Eigen::Index i = 0; i < spectra.cols(); ++i)
            {
                spectra.col(i) +=
                    phases.matrix() *
                    fields.get_field(meep::Ez, meep::ivec(2 * readers[i][0], 2 * readers[i][1]))
                        .real();
            }
        }
    } while (!isDone(spectra) && seconds() < LONGEST);
    return seconds();
}

} // namespace mrfdpf
