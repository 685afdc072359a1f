#include "plane/bodies/lighting.h"

#include "people/body-coupling.h"
#include "plane/grid/pattern-taps.h"
#include "tree/algebra/elementwise.h"

namespace mrfdpf
{

namespace
{

using Eigen::Index;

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
    constexpr double CURVED_WITHIN =
        12; // Wavelengths, within which a front is too uneven for its formula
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
        const auto project = [&](const auto& findField) -> Eigen::RowVectorXcf {
            Eigen::RowVectorXcf own(probe->weights.rows());
            std::transform(
                probe->cells.begin(),
                probe->cells.end(),
                own.begin(),
                [&](const Index3& cell) { return static_cast<Single>(findField(cell)); });
            return own.lazyProduct(probe->weights);
        };
        if (way.GetLength() > tuned.probes->GetNearRadius() + extent)
        {
            const Front front(wave, (way.to - way.from) * (1 / layout.cellSize));
            read.turns.segment(i * offsets, offsets) = front.Detune(tuned.detunings).cast<Single>();
            if (front.distance * wave.GetWavenumber() > 2 * PI * CURVED_WITHIN)
            {
                read.straight.row(i) = (Complex(0, -0.25) * front.Expand(tuned.probes->GetOrder(),
                                                                         wave.GetWavenumber(),
                                                                         front.ray.spreading))
                                           .cast<Single>();
                continue;
            }
            const FreeField& free = solver.GetFreeField(tuned.probes->GetOffset());
            read.straight.row(i) = project([&](const Index3& cell) {
                return free.GetAtCell(lamp.isotropic, cell, layout.GetCentre(cell));
            });
            continue;
        }
        const bool isInSight = read.close[i] = !solver.GetGrid().GetWalls().IsBlocked(way);
        for (Index offset = 0; offset < offsets && isInSight; ++offset)
        {
            const FreeField& free = solver.GetFreeField(tuned.offsets[offset]);
            read.harmonics.row(i * offsets + offset) -=
                project([&](const Index3& cell) { return free.SumOverTaps(lamp.taps, {{cell}}); });
        }
    }
    return read;
}

void
Lighting::Split(const Tuned& tuned, const Stance& stance, size_t index, Part& part) const
{
    const Person& person = stance.people[index];
    const Anchored& anchored = tuned.anchors.at(stance.anchors[index]);
    const LatticeWave& wave = tuned.probes->GetWave();
    const int order = tuned.probes->GetBody().order;
    const double cellSize = m_passes.GetSolver().GetLayout().cellSize;
    const Index offsets = tuned.detunings.size();
    const Index harmonics = CountHarmonics(order);
    const Index rows = anchored.harmonics.rows();
    const Eigen::MatrixXf& shift = stance.shifts[index];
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
             front.Expand(order,
                          wave.GetWavenumber(),
                          isTakenOut ? wave.GetWavenumber() : front.ray.spreading))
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
        AddConjugateProducts(found.data(),
                             straight.col(m).data(),
                             echoes.col(m).data(),
                             rows,
                             taper);
        AddConjugateProducts(powers.data(),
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
        AddProducts(echoes.col(m).data(), found.data(), straight.col(m).data(), rows, -1);
        ScaleRun(arriving.col(m).data(), echoes.col(m).data(), 0.5F, rows);
        AddProducts(arriving.col(m).data(), whole.data(), straight.col(m).data(), rows);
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
Lighting::Scatter(const Tuned& tuned, const Stance& stance, Part& part) const
{
    BodyCoupling coupling(stance.scattering);
    for (const auto& [first, second, share, front, translation] : stance.pairs)
    {
        Eigen::VectorXcf turns;
        if (!tuned.detunings.isZero(0))
        {
            turns = front.Detune(tuned.detunings)
                        .cast<Single>()
                        .eval()
                        .replicate(static_cast<Index>(m_lamps.size()), 1);
        }
        coupling.Join(first, second, translation, share, std::move(turns));
    }
    coupling.Scatter(part.leaving, 1);
}

void
Lighting::ScatterInFull(const Tuned& tuned, const Stance& stance, Part& part) const
{
    const std::vector<Eigen::MatrixXcf> echoes = part.leaving;
    const Index harmonics = echoes[0].cols();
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
            m_passes.GetBodyEchoes().GetResponse(stance, tuned.offsets[i]);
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
            straight * stance.scattering[i].cast<Single>().asDiagonal();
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
    const std::vector<Person>& people = crowd.GetPeople();
    for (size_t index = 0; index < m_tuned.size(); ++index)
    {
        Tuned& tuned = m_tuned[index];
        const Stance& stance = m_passes.GetStance(crowd, tuned.offsets[0]);
        std::map<Index3, Anchored> before = std::exchange(tuned.anchors, {});
        for (const Index3& anchor : stance.anchors)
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
        solver.RunEach(people.size(), [&](size_t i) { Split(tuned, stance, i, part); });

        if (solver.GetSettings().bodyEchoes)
        {
            ScatterInFull(tuned, stance, part);
            continue;
        }
        solver.RunEach(1, [&](size_t) { Scatter(tuned, stance, part); });
    }
    m_crowd = crowd.GetId();
    return m_parts;
}

} // namespace mrfdpf
