#include "people/straight-paths.h"

#include "people/body-coupling.h"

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
    return centre * std::exp(STEP * std::round(std::log(frequency / centre) / STEP));
}

const TissueCylinder&
StraightPaths::GetBody(double frequency)
{
    const double wavenumber = ToWavenumber(frequency);
    return m_bodies
        .try_emplace(frequency, frequency, wavenumber, TissueCylinder::FindOrder(wavenumber))
        .first->second;
}

const std::vector<Eigen::MatrixXcd>&
StraightPaths::GetIncident(const Crowd& crowd, const Radiators& end, double frequency)
{
    std::vector<double> numbers;
    for (const Point& offset : end.offsets)
    {
        numbers.insert(numbers.end(), {offset.x, offset.y});
    }
    std::vector<Eigen::MatrixXcd>& incident =
        m_incident[{end.node.x, end.node.y, MakeId(numbers), frequency}];
    const int order = GetBody(frequency).order;
    for (size_t i = incident.size(); i < crowd.GetPeople().size(); ++i)
    {
        const Person& person = crowd.GetPeople()[i];
        Eigen::MatrixXcd& waves = incident.emplace_back(end.offsets.size(), CountHarmonics(order));
        for (Index row = 0; row < waves.rows(); ++row)
        {
            const Point place = end.node.InPlan() + end.offsets[row];
            const auto [offset, added] = person.FindWayTo(place);
            waves.row(row) =
                std::polar(person.FindShareSeen(place), ToWavenumber(frequency) * added) *
                ExpandSource(order, ToWavenumber(frequency), offset);
        }
    }
    return incident;
}

StraightPaths::Paths
StraightPaths::Find(const Crowd& crowd, const Radiators& a, const Radiators& b, double frequency)
{
    constexpr size_t MOST_KEPT = 2000;
    const std::vector<Person>& people = crowd.GetPeople();
    if (m_crowd != crowd.GetId() || m_incident.size() > MOST_KEPT)
    {
        m_crowd = crowd.GetId();
        m_overlapShares = ShareOverlaps(people);
        m_incident.clear();
        m_translations.clear();
    }
    const TissueCylinder& body = GetBody(frequency);
    const double k = ToWavenumber(frequency);
    const auto senders = static_cast<Index>(a.offsets.size());
    const auto readers = static_cast<Index>(b.offsets.size());
    const auto count = static_cast<Index>(people.size());
    Paths paths{Eigen::MatrixXcd::Zero(senders * readers, count),
                Eigen::MatrixXd(senders * readers, count),
                k};
    const std::vector<Eigen::MatrixXcd>& sent = GetIncident(crowd, a, frequency);
    const std::vector<Eigen::MatrixXcd>& read = GetIncident(crowd, b, frequency);

    // Bodies near the line shadow each other. The others are lit by the ends alone.
    const double wavelength = 2 * PI / k;
    const double reach = std::max(4 * wavelength, 2 * TissueCylinder::RADIUS);
    const Segment line{a.node.InPlan(), b.node.InPlan()};
    std::vector<size_t> near;
    std::vector<double> nearness;
    std::vector<Eigen::VectorXcd> scattering;
    BodyCoupling<double>::Waves waves;
    for (size_t i = 0; i < people.size(); ++i)
    {
        const double share =
            m_overlapShares[i] * people[i].FindShareMet(a.node, b.node, wavelength);
        const double detour = (people[i].place - line.from).GetLength() +
                              (people[i].place - line.to).GetLength() - line.GetLength();
        if (m_couples && share > 0 && detour < 2 * reach)
        {
            near.push_back(i);
            nearness.push_back(1 - RiseSmoothly(detour, reach, 2 * reach));
            scattering.emplace_back(share * body.scattering);
            waves.emplace_back(senders + readers, sent[i].cols()) << sent[i], read[i];
        }
        else if (share > 0)
        {
            for (Index pair = 0; pair < paths.excess.rows(); ++pair)
            {
                paths.excess(pair, static_cast<Index>(i)) =
                    share *
                    (sent[i].row(pair % senders).array() * body.scattering.transpose().array() *
                     read[i].row(pair / senders).array())
                        .sum();
            }
        }
    }
    BodyCoupling<double> coupling(scattering);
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
                Eigen::MatrixXcd& translation =
                    m_translations[{1.0 * near[first], 1.0 * near[second], frequency}];
                if (translation.size() == 0)
                {
                    translation = Translate(
                        Complex(0, 4) * ExpandSource(2 * body.order, k, to.place - from.place),
                        body.order,
                        body.order);
                }
                coupling.Join(first, second, share * translation);
            }
        }
    }
    coupling.Scatter(waves);
    for (size_t i = 0; i < near.size(); ++i)
    {
        paths.excess.col(static_cast<Index>(near[i])) =
            0.5 * (waves[i].topRows(senders).lazyProduct(read[near[i]].transpose()) +
                   sent[near[i]].lazyProduct(waves[i].bottomRows(readers).transpose()))
                      .reshaped();
    }

    for (Index pair = 0; pair < paths.excess.rows(); ++pair)
    {
        const Point from = line.from + a.offsets[pair % senders];
        const Point to = line.to + b.offsets[pair / senders];
        const double length = (to - from).GetLength();
        // Ends above each other are a good part of a wavelength apart in the plan, as on a grid.
        paths.excess.row(pair) *=
            Complex(0, 4) / ExpandSource(0, k, {std::max(length, wavelength / 12), 0})[0];
        for (Index i = 0; i < count; ++i)
        {
            paths.detours(pair, i) =
                (people[i].place - from).GetLength() + (people[i].place - to).GetLength() - length;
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
    std::map<double, Paths> byFrequency;
    for (Index row = 0; row < excess.rows(); ++row)
    {
        const double near = Quantize(centre + offsets[row], centre);
        Paths& paths = byFrequency[near];
        if (paths.wavenumber == 0)
        {
            paths = Find(crowd, a, b, near);
        }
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
