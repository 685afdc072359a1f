#include "people/straight-paths.h"

#include "people/body-coupling.h"
#include "tree/algebra/elementwise.h"

namespace mrfdpf
{

namespace
{

using Eigen::Index;

double
ToWavenumber(double frequency)
{
    return 2 * PI * frequency / SPEED_OF_LIGHT;
}

double
MeasureDetour(const Segment& line, const Point& via)
{
    return (via - line.from).GetLength() + (via - line.to).GetLength() - line.GetLength();
}

} // namespace

Eigen::ArrayXd
StraightPaths::Paths::FindSteadyShares() const
{
    // A shadow's edge lies within the first few Fresnel zones, and fading beyond them.
    return detours.row(0).transpose().unaryExpr(
        [&](double detour) { return 1 - RiseSmoothly(wavenumber * detour, 2 * PI, 4 * PI); });
}

double
StraightPaths::Paths::FindMeanFactor() const
{
    const Eigen::ArrayXd steady = FindSteadyShares();
    const Eigen::ArrayXcd paths = excess.row(0).transpose();
    return std::norm(1.0 + (paths * steady).sum()) + (paths.abs2() * (1 - steady.square())).sum();
}

double
StraightPaths::Quantize(double frequency, double centre)
{
    constexpr double STEP = 0.01;
    return std::abs(frequency - centre) < 0.49 * STEP * centre
               ? centre
               : centre * std::exp(STEP * std::round(std::log(frequency / centre) / STEP));
}

const TissueCylinder&
StraightPaths::GetBody(double frequency)
{
    return m_bodies.try_emplace(frequency, frequency, ToWavenumber(frequency), 2).first->second;
}

double
StraightPaths::Radiators::GetId() const
{
    if (offsets.size() == 1 && offsets[0] == Point{})
    {
        return 0;
    }
    std::vector<double> numbers;
    for (const Point& offset : offsets)
    {
        numbers.insert(numbers.end(), {offset.x, offset.y});
    }
    return MakeId(numbers);
}

const std::vector<Eigen::MatrixXcf>&
StraightPaths::GetIncident(const Crowd& crowd, const Radiators& end, double frequency)
{
    std::vector<Eigen::MatrixXcf>& incident =
        m_incident[{end.node.x, end.node.y, end.GetId(), frequency}];
    const int order = GetBody(frequency).order;
    const double k = ToWavenumber(frequency);
    for (size_t i = incident.size(); i < crowd.GetPeople().size(); ++i)
    {
        const Person& person = crowd.GetPeople()[i];
        Eigen::MatrixXcf& waves = incident.emplace_back(end.offsets.size(), CountHarmonics(order));
        for (Index row = 0; row < waves.rows(); ++row)
        {
            const Point place = end.node.InPlan() + end.offsets[row];
            const auto [offset, added] = person.FindWayTo(place);
            waves.row(row) = (std::polar(person.FindShareSeen(place), k * added) *
                              ExpandSource(order, k, offset))
                                 .cast<Single>();
        }
    }
    return incident;
}

Eigen::ArrayXd
StraightPaths::ShareShadows(const std::vector<Person>& people, const Segment& line) const
{
    constexpr double HANDOVER = 0.05; // Metres nearer, for each factor of e
    const auto findAside = [&](size_t i) {
        return (line.FindNearest(people[i].place) - people[i].place).GetLength();
    };
    Eigen::ArrayXd shares = Eigen::ArrayXd::Ones(static_cast<Index>(people.size()));
    for (const auto& [first, second, uncoupled] : m_overlaps)
    {
        const double odds = std::exp((findAside(first) - findAside(second)) / HANDOVER);
        shares[static_cast<Index>(first)] += uncoupled * odds;
        shares[static_cast<Index>(second)] += uncoupled / odds;
    }
    return shares.inverse();
}

Eigen::MatrixXcd
StraightPaths::Scatter(const Crowd& crowd, const Radiators& a, const Radiators& b, double frequency)
{
    const std::vector<Person>& people = crowd.GetPeople();
    const TissueCylinder& body = GetBody(frequency);
    const auto senders = static_cast<Index>(a.offsets.size());
    const auto readers = static_cast<Index>(b.offsets.size());
    const std::vector<Eigen::MatrixXcf>& sent = GetIncident(crowd, a, frequency);
    const std::vector<Eigen::MatrixXcf>& read = GetIncident(crowd, b, frequency);
    Eigen::MatrixXcd fields =
        Eigen::MatrixXcd::Zero(senders * readers, static_cast<Index>(people.size()));

    // Bodies near the line shadow each other. The others are lit by the ends alone.
    const double wavelength = SPEED_OF_LIGHT / frequency;
    const double reach = std::max(4 * wavelength, 2 * TissueCylinder::RADIUS);
    const Segment line{a.node.InPlan(), b.node.InPlan()};
    const Eigen::VectorXcf alone = body.scattering.cast<Single>();
    const Eigen::ArrayXd shadows = ShareShadows(people, line);
    std::vector<size_t> near;
    std::vector<double> nearness;
    std::vector<Eigen::VectorXcd> scattering;
    BodyCoupling::Waves waves;
    for (size_t i = 0; i < people.size(); ++i)
    {
        const double share =
            shadows[static_cast<Index>(i)] * people[i].FindShareMet(a.node, b.node, wavelength);
        const double detour = MeasureDetour(line, people[i].place);
        if (m_couples && share > 0 && detour < 2 * reach)
        {
            near.push_back(i);
            nearness.push_back(1 - RiseSmoothly(detour, reach, 2 * reach));
            scattering.emplace_back(share * body.scattering);
            waves.emplace_back(senders + readers, alone.size()) << sent[i], read[i];
            continue;
        }
        for (Index pair = 0; pair < fields.rows() && share > 0; ++pair)
        {
            fields(pair, static_cast<Index>(i)) =
                share * Complex((sent[i].row(pair % senders).array() * alone.transpose().array() *
                                 read[i].row(pair / senders).array())
                                    .sum());
        }
    }
    BodyCoupling coupling(scattering);
    for (size_t second = 0; second < near.size(); ++second)
    {
        for (size_t first = 0; first < second; ++first)
        {
            const Person& from = people[near[first]];
            const Person& to = people[near[second]];
            if (const double share =
                    nearness[first] * nearness[second] * FindCouplingShare(from, to);
                share > 0)
            {
                Eigen::MatrixXcf& translation = m_translations[{static_cast<double>(near[first]),
                                                                static_cast<double>(near[second]),
                                                                frequency}];
                if (translation.size() == 0)
                {
                    const auto [offset, added] = from.FindWayTo(to);
                    const double k = ToWavenumber(frequency);
                    translation = Translate<Single>((std::polar(4.0, k * added + PI / 2) *
                                                     ExpandSource(2 * body.order, k, offset))
                                                        .cast<Single>(),
                                                    body.order,
                                                    body.order);
                }
                coupling.Join(first, second, translation, static_cast<float>(share));
            }
        }
    }
    coupling.Scatter(waves, 2);
    for (size_t i = 0; i < near.size(); ++i)
    {
        fields.col(static_cast<Index>(near[i])) =
            0.5 * (waves[i].topRows(senders).lazyProduct(read[near[i]].transpose()) +
                   sent[near[i]].lazyProduct(waves[i].bottomRows(readers).transpose()))
                      .reshaped()
                      .cast<Complex>();
    }
    return fields;
}

const StraightPaths::Paths&
StraightPaths::Find(const Crowd& crowd, const Radiators& a, const Radiators& b, double frequency)
{
    constexpr size_t MOST_KEPT = 1000;
    const std::vector<Person>& people = crowd.GetPeople();
    if (m_crowd != crowd.GetId() || m_paths.size() > MOST_KEPT)
    {
        m_crowd = crowd.GetId();
        m_overlaps = ListOverlaps(people);
        m_incident.clear();
        m_paths.clear();
        m_translations.clear();
    }
    Paths& paths = m_paths[{a.node.x,
                            a.node.y,
                            a.node.z,
                            a.GetId(),
                            b.node.x,
                            b.node.y,
                            b.node.z,
                            b.GetId(),
                            frequency}];
    if (paths.wavenumber > 0)
    {
        return paths;
    }
    paths.excess = Scatter(crowd, a, b, frequency);
    paths.detours.resize(paths.excess.rows(), paths.excess.cols());
    paths.wavenumber = ToWavenumber(frequency);
    for (Index pair = 0; pair < paths.excess.rows(); ++pair)
    {
        const Segment line{a.node.InPlan() + a.offsets[pair % a.offsets.size()],
                           b.node.InPlan() + b.offsets[pair / a.offsets.size()]};
        // Ends above each other are a good part of a wavelength apart in the plan, as on a grid.
        const double length = std::max(line.GetLength(), 0.5 / paths.wavenumber);
        paths.excess.row(pair) *= Complex(0, 4) / ExpandSource(0, paths.wavenumber, {length, 0})[0];
        for (Index i = 0; i < paths.excess.cols(); ++i)
        {
            paths.detours(pair, i) = MeasureDetour(line, people[i].place);
        }
    }
    return paths;
}

Eigen::ArrayXXcf
StraightPaths::FindAcross(const Crowd& crowd,
                          const Radiators& a,
                          const Radiators& b,
                          double centre,
                          const std::vector<double>& offsets)
{
    Eigen::ArrayXXcf excess(offsets.size(),
                            a.offsets.size() * b.offsets.size() * crowd.GetPeople().size());
    Eigen::ArrayXXf phases(excess.rows(), excess.cols());
    const Paths* found = nullptr;
    for (Index row = 0; row < excess.rows(); ++row)
    {
        const double near = Quantize(centre + offsets[row], centre);
        found = found && found->wavenumber == ToWavenumber(near) ? found : &Find(crowd, a, b, near);
        const Paths& paths = *found;
        excess.row(row) = paths.excess.reshaped().cast<std::complex<float>>();
        phases.row(row) = ((paths.wavenumber - ToWavenumber(centre + offsets[row])) * paths.detours)
                              .reshaped()
                              .cast<float>();
    }
    const Eigen::ArrayXXf cosines = phases.cos();
    const Eigen::ArrayXXf sines = phases.sin();
    return excess * cosines.binaryExpr(sines, [](float real, float imag) {
        return std::complex(real, imag);
    });
}

Eigen::MatrixXcd
StraightPaths::FindFactors(const Crowd& crowd,
                           const Radiators& a,
                           const Radiators& b,
                           double centre,
                           const std::vector<double>& offsets)
{
    Eigen::MatrixXcd factors =
        Eigen::MatrixXcd::Ones(offsets.size(), a.offsets.size() * b.offsets.size());
    const Eigen::ArrayXXcf excess = FindAcross(crowd, a, b, centre, offsets);
    for (Index first = 0; first < excess.cols(); first += factors.cols())
    {
        factors.array() += excess.middleCols(first, factors.cols()).cast<Complex>();
    }
    return factors;
}

} // namespace mrfdpf
