#include "plane/fields/lighting.h"

#include "people/body-coupling.h"
#include "plane/fields/front.h"
#include "plane/grid/pattern-taps.h"
#include "tree/algebra/elementwise.h"

namespace mrfdpf
{

namespace
{

using Eigen::Index;
using Single = std::complex<float>;
using Runs = Elementwise<float>;

/// Writes each value so many times.
void
Repeat(const Eigen::Ref<const Eigen::VectorXcf>& values, Index times, Single* to)
{
    if (times == 1)
    {
        std::copy(values.data(), values.data() + values.size(), to);
        return;
    }
    for (const Single& value : values)
    {
        to = std::fill_n(to, times, value);
    }
}

} // namespace

std::vector<Source>
ListTaps(const std::vector<Lamp>& lamps)
{
    std::vector<Source> sources;
    sources.reserve(lamps.size());
    for (const Lamp& lamp : lamps)
    {
        sources.push_back(lamp.taps);
    }
    return sources;
}

Lighting::Lighting(ProbePasses& passes,
                   std::vector<Lamp> lamps,
                   std::shared_ptr<ProbeReader> reader)
    : m_passes(passes),
      m_lamps(std::move(lamps)),
      m_reader(std::move(reader))
{
}

void
Lighting::Tune(const std::vector<double>& offsets)
{
    const GridLayout& layout = m_passes.GetSolver().GetLayout();
    m_offsets = offsets;
    m_tuned.clear();
    m_parts.clear();
    m_crowd = 0;
    for (size_t i = 0; i < offsets.size(); ++i)
    {
        HarmonicProbes* probes = &m_passes.GetProbes(offsets[i]);
        const size_t index =
            std::find_if(m_tuned.begin(),
                         m_tuned.end(),
                         [&](const Tuned& tuned) { return tuned.probes == probes; }) -
            m_tuned.begin();
        m_tuned.resize(std::max(m_tuned.size(), index + 1), {probes, {}, {}, {}});
        m_parts.resize(m_tuned.size());
        Tuned& tuned = m_tuned[index];
        tuned.offsets.push_back(offsets[i]);
        tuned.detunings.conservativeResize(tuned.detunings.size() + 1);
        tuned.detunings.tail<1>() = (LatticeWave(layout.GetWavenumber(offsets[i])).GetStiffness() -
                                     probes->GetWave().GetStiffness()) /
                                    2;
        m_parts[index].indices.push_back(i);
    }
}

Lighting::Anchored
Lighting::ReadAnchor(const Tuned& tuned, const Index3& anchor, size_t people) const
{
    PlanSolver& solver = m_passes.GetSolver();
    const GridLayout& layout = solver.GetLayout();
    const LatticeWave& wave = tuned.probes->GetWave();
    const std::shared_ptr<const HarmonicProbes::Probe> probe = tuned.probes->Get(anchor);
    constexpr double SHIFTS_FROM = 6; // Wavelengths, within which a front is too curved to be shifted well
const Index offsets = tuned.detunings.size();
const auto lamps = static_cast<Index>(m_lamps.size());
    Anchored read{m_reader->Read(*probe, tuned.offsets, people),
                  Eigen::MatrixXcf::Zero(lamps, probe->weights.cols()),
                  Eigen::ArrayXcf::Ones(lamps * offsets),
                  {}};
    for (Index i = 0; i < lamps; ++i)
    {
        const Lamp& lamp = m_lamps[i];
        const Segment way{layout.GetCentre(anchor), lamp.isotropic.point};
        const double extent =
            lamp.patterned
                ? FindPatternRadius(*lamp.patterned->GetPattern(), layout) * layout.cellSize
                : 0;
        if (way.GetLength() > tuned.probes->GetNearRadius() + extent + SHIFTS_FROM * 2 * PI / wave.GetWavenumber() * layout.cellSize)
        {
            const Front front(wave, (way.to - way.from) * (1 / layout.cellSize));
            read.straight.row(i) =
                (Complex(0, -0.25) *
                 front.Expand(tuned.probes->GetOrder(), wave.GetWavenumber(), front.ray.spreading))
                    .cast<Single>();
            read.turns.segment(i * offsets, offsets) = front.Detune(tuned.detunings).cast<Single>();
            continue;
        }
        const bool isInSight = read.close[i] = way.GetLength() < tuned.probes->GetNearRadius() + extent && !solver.GetGrid().GetWalls().IsBlocked(way);
        for (Index offset = 0; offset < offsets && isInSight; ++offset)
        {
            const FreeField& free = solver.GetFreeField(tuned.offsets[offset]);
            Eigen::RowVectorXcf own(probe->weights.rows());
            Source reader(1);
            for (Index cell = 0; cell < own.size(); ++cell)
            {
                reader[0].cell = probe->cells[cell];
                own[cell] = static_cast<Single>(free.SumOverTaps(lamp.taps, reader));
            }
            read.harmonics.row(i * offsets + offset) -= own.lazyProduct(probe->weights);
        }
    }
    return read;
}

void
Lighting::Split(const Tuned& tuned,
                const Index3& anchor,
                const Person& person,
                size_t index,
                Part& part) const
{
    const Anchored& anchored = tuned.anchors.at(anchor);
    const LatticeWave& wave = tuned.probes->GetWave();
    const int order = tuned.probes->GetBody().order;
    const double cellSize = m_passes.GetSolver().GetLayout().cellSize;
    const Index offsets = tuned.detunings.size();
    const Index harmonics = CountHarmonics(order);
    const Index rows = anchored.harmonics.rows();
    const Eigen::MatrixXf shift = tuned.probes->FindShift(anchor, person.place);
    Eigen::MatrixXcf& echoes = part.leaving[index];
    echoes.resize(rows, harmonics);
    Dense<float>::MultiplyByReal(echoes, anchored.harmonics, shift);
    Eigen::MatrixXcf byLamp(anchored.straight.rows(), harmonics);
    Dense<float>::MultiplyByReal(byLamp, anchored.straight, shift);
    Eigen::ArrayXcf turns = anchored.turns;
    Eigen::ArrayXcf whole = Eigen::ArrayXcf::Zero(rows); // The straight wave's amplitude
    for (const auto& [lamp, isTakenOut] : anchored.close)
    {
        const Antenna* patterned = m_lamps[lamp].patterned.get();
        const Person::Way way = person.FindWayTo(m_lamps[lamp].isotropic.point);
        const Front front(wave, way.offset * (1 / cellSize));
        const auto own = Eigen::seqN(static_cast<Index>(lamp) * offsets, offsets);
        byLamp.row(static_cast<Index>(lamp)) =
            (std::polar(0.25, front.ray.phase * way.added / cellSize - PI / 2) *
             front.Expand(order, wave.GetWavenumber(), isTakenOut ? wave.GetWavenumber() : front.ray.spreading))
                .cast<Single>();
        turns(own) = front.Detune(tuned.detunings).cast<Single>();
        whole(own) = turns(own) *
                     static_cast<float>(
                         !isTakenOut ? 0
                         : patterned ? patterned->GetPattern()->GetAmplitude(front.direction * -1)
                                     : 1);
    }

    // The taper keeps echoes from other directions out of the straight wave.
    PooledMatrix<float> straight(rows, harmonics);
    Eigen::ArrayXcf found = Eigen::ArrayXcf::Zero(rows);
    Eigen::ArrayXcf powers = Eigen::ArrayXcf::Zero(byLamp.rows());
    for (Index m = 0; m < harmonics; ++m)
    {
        const Index n = (m + 1) / 2;
        const auto taper =
            static_cast<float>(1 + std::cos(PI * static_cast<double>(n) / (order + 1)));
        Repeat(byLamp.col(m), offsets, straight.col(m).data());
        Runs::AddConjugateProducts(found.data(),
                                   straight.col(m).data(),
                                   echoes.col(m).data(),
                                   rows,
                                   taper);
        Runs::AddConjugateProducts(powers.data(),
                                   byLamp.col(m).data(),
                                   byLamp.col(m).data(),
                                   powers.size(),
                                   taper);
    }
    for (Index lamp = 0; lamp < powers.size(); ++lamp)
    {
        found.segment(lamp * offsets, offsets) *= 1 / powers[lamp].real();
    }
    whole += found;
    part.straight.col(static_cast<Index>(index)) = whole * turns.conjugate();
    Eigen::MatrixXcf& arriving = part.arriving[index];
    arriving.resize(rows, harmonics);
    for (Index m = 0; m < harmonics; ++m)
    {
        Runs::AddProducts(echoes.col(m).data(), found.data(), straight.col(m).data(), rows, -1);
        Runs::Scale(arriving.col(m).data(), echoes.col(m).data(), 0.5F, rows);
        Runs::AddProducts(arriving.col(m).data(), whole.data(), straight.col(m).data(), rows);
    }
    for (const auto& [lamp, isTakenOut] : anchored.close)
    {
        for (Eigen::MatrixXcf* waves : {&echoes, &arriving})
        {
            waves->middleRows(static_cast<Index>(lamp) * offsets, offsets) *=
                static_cast<float>(person.FindShareSeen(m_lamps[lamp].isotropic.point));
        }
    }
}

void
Lighting::Scatter(const Tuned& tuned, const BodyEchoes::Bodies& bodies, Part& part) const
{
    constexpr double FURTHEST = 5; // From here one body takes under a tenth of what enters another
    const auto& [crowd, people, shares, anchors] = bodies;
    const PlanSolver& solver = m_passes.GetSolver();
    const TissueCylinder& body = tuned.probes->GetBody();
    const LatticeWave& wave = tuned.probes->GetWave();
    std::vector<Eigen::VectorXcd> scattering;
    scattering.reserve(shares.size());
    for (const double share : shares)
    {
        scattering.emplace_back(share * body.scattering);
    }
    BodyCoupling<float> coupling(scattering);
    for (size_t second = 0; second < people.size(); ++second)
    {
        for (size_t first = 0; first < second; ++first)
        {
            const Segment way{people[first].place, people[second].place};
            const double share = FindCouplingShare(people[first], people[second]) *
                                 (1 - RiseSmoothly(way.GetLength(), 0.7 * FURTHEST, FURTHEST));
            if (share > 0 && !solver.GetGrid().GetWalls().IsBlocked(way))
            {
                const Front front(wave, (way.to - way.from) * (1 / solver.GetLayout().cellSize));
                coupling.Join(first,
                              second,
                              Translate(share * front.Expand(2 * body.order,
                                                             wave.GetWavenumber(),
                                                             wave.GetWavenumber()),
                                        body.order,
                                        body.order),
                              tuned.detunings.isZero(0)
                                  ? Eigen::ArrayXcd()
                                  : front.Detune(tuned.detunings)
                                        .replicate(static_cast<Index>(m_lamps.size()), 1));
            }
        }
    }
    coupling.Scatter(part.leaving);
}

void
Lighting::ScatterInFull(const Tuned& tuned, const BodyEchoes::Bodies& bodies, Part& part) const
{
    const std::vector<Eigen::MatrixXcf> echoes = part.leaving;
    const Eigen::VectorXcf scattering = tuned.probes->GetBody().scattering.cast<Single>();
    const Index harmonics = scattering.size();
    Eigen::MatrixXcf incident(echoes[0].rows(), harmonics * static_cast<Index>(echoes.size()));
    for (size_t i = 0; i < echoes.size(); ++i)
    {
        incident.middleCols(harmonics * static_cast<Index>(i), harmonics) =
            part.arriving[i] + 0.5F * echoes[i];
    }
    Eigen::MatrixXcf leaving(incident.rows(), incident.cols());
    for (size_t i = 0; i < tuned.offsets.size(); ++i)
    {
        const auto rows = Eigen::seqN(i, m_lamps.size(), tuned.offsets.size());
        const Eigen::MatrixXcf& response =
            m_passes.GetBodyEchoes().GetResponse(bodies, tuned.offsets[i]);
        m_passes.GetSolver().RunEach(1, [&](size_t) {
            leaving(rows, Eigen::all) =
                Dense<float>::Product(Eigen::MatrixXcf(incident(rows, Eigen::all)), response);
        });
    }
    // All paths count, less the straight ones that meet one body. Each takes half of the columns.

    for (size_t i = 0; i < echoes.size(); ++i)
    {
        const Index first = harmonics * static_cast<Index>(i);
        const Eigen::MatrixXcf straight = part.arriving[i] - 0.5F * echoes[i];
        part.leaving[i].resize(incident.rows(), 2 * harmonics);
        part.leaving[i] << leaving.middleCols(first, harmonics),
            static_cast<float>(bodies.shares[i]) * straight * scattering.asDiagonal();
        part.arriving[i].resize(incident.rows(), 2 * harmonics);
        part.arriving[i] << 0.5F * incident.middleCols(first, harmonics), -0.5F * straight;
    }
}

const std::vector<Lighting::Part>&
Lighting::Light(const Crowd& crowd, const std::vector<double>& offsets)
{
    if (offsets.size() > m_offsets.size() ||
        !std::equal(offsets.begin(), offsets.end(), m_offsets.begin()))
    {
        Tune(offsets);
    }
    if (m_crowd == crowd.GetId())
    {
        return m_parts;
    }
    m_crowd = 0;
    PlanSolver& solver = m_passes.GetSolver();
    std::vector<Person> people = crowd.GetPeople();
    std::vector<double> shares = ShareOverlaps(people);
    std::vector<Index3> anchors;
    for (size_t i = 0; i < people.size(); ++i)
    {
        // Beyond the grid a body has no echoes, and the straight waves of the grid's edge.
        Point& place = people[i].place;
        const Point inside =
            Cuboid::Extrude(solver.GetLayout().region, {}).Clamp({place.x, place.y, 0}).InPlan();
        shares[i] *= 1 - RiseSmoothly((inside - place).GetLength(), 0, TissueCylinder::RADIUS);
        place = solver.GetGrid().GetWalls().FindNearestAir(inside);
        anchors.push_back(m_tuned[0].probes->FindAnchor(place));
    }
    for (size_t index = 0; index < m_tuned.size(); ++index)
    {
        Tuned& tuned = m_tuned[index];
        std::map<Index3, Anchored> before = std::exchange(tuned.anchors, {});
        for (const Index3& anchor : anchors)
        {
            tuned.anchors.insert(before.extract(anchor));
            if (tuned.anchors.count(anchor) == 0)
            {
                tuned.anchors.emplace(anchor, ReadAnchor(tuned, anchor, people.size()));
            }
        }
        Part& part = m_parts[index];
        part.arriving.resize(people.size());
        part.straight.resize(static_cast<Index>(m_lamps.size() * tuned.offsets.size()),
                             static_cast<Index>(people.size()));
        part.leaving.resize(people.size());
        solver.RunEach(people.size(),
                       [&](size_t i) { Split(tuned, anchors[i], people[i], i, part); });
        const BodyEchoes::Bodies bodies{crowd.GetId(), people, shares, anchors};
        if (solver.GetSettings().bodyEchoes)
        {
            ScatterInFull(tuned, bodies, part);
            continue;
        }
        solver.RunEach(1, [&](size_t) { Scatter(tuned, bodies, part); });
    }
    m_crowd = crowd.GetId();
    return m_parts;
}

} // namespace mrfdpf
