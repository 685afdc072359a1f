#ifndef MR_FDPF_PEOPLE_CROWD_H
#define MR_FDPF_PEOPLE_CROWD_H

#include "scene/scene.h"

#include <vector>

namespace mrfdpf
{

struct Person
{
    Point place;
    Heights heights; ///< From the slab underfoot, if there is one, to the head

    bool SharesStorey(const Person& other) const
    {
        return !heights.Meet(other.heights).IsEmpty();
    }

    /// @return the share of the body that a wave between two places meets: 0 far over the head
    double FindShareMet(const Position& a, const Position& b, double wavelength) const;

    /// @return how much the body counts for an antenna: 1 outside it, and 0 on its axis
    double FindShareSeen(const Point& antenna) const;

    /// The way to an antenna or a body. To one that is too near for harmonics, it goes a little
    /// further.
    struct Way
    {
        Point offset;
        double added; ///< Metres further, whose phase a shadow must not have
    };

    Way FindWayTo(const Point& antenna) const;
    Way FindWayTo(const Person& other) const;
};

/// The people in a building at one moment.
class Crowd
{
  public:
    static constexpr double HEIGHT = 1.75;

    Crowd() = default;

    /// @param places anywhere from the feet to the head @param walks see Walks()
    Crowd(const Scene& scene, std::vector<Position> places, bool walks);

    /// @return them in an order that follows from their places
    const std::vector<Person>& GetPeople() const
    {
        return m_people;
    }

    bool IsEmpty() const
    {
        return m_people.empty();
    }

    /// @return whether many more places are to come. It changes an answer only by rounding
    bool Walks() const
    {
        return m_walks;
    }

    /// @return a number that is equal for equal crowds, and 0 for none
    double GetId() const
    {
        return m_id;
    }

  private:
    std::vector<Person> m_people;
    bool m_walks{false};
    double m_id{0};
};

/// Two bodies that stand partly in one place.
struct Overlap
{
    size_t first;
    size_t second;
    double uncoupled; ///< How far neither shadows the other
};

std::vector<Overlap> ListOverlaps(const std::vector<Person>& people);

/// @return for each place, how much a body there counts: two in one place count half each
std::vector<double> ShareOverlaps(const std::vector<Person>& people);

/// @return how much two bodies light each other: 0 where they overlap much, or on two storeys
double FindCouplingShare(const Person& a, const Person& b);

/// @return 0 up to `low`, 1 from `high` on, and a smooth rise between
double RiseSmoothly(double value, double low, double high);

} // namespace mrfdpf

#endif
