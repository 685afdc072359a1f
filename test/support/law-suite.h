#ifndef MR_FDPF_TEST_SUPPORT_LAW_SUITE_H
#define MR_FDPF_TEST_SUPPORT_LAW_SUITE_H

#include "ns3/test.h"

#include <functional>

namespace mrfdpf
{

/// A test case that is one function. It fails if it throws, or if it checks nothing.
class Law : public ns3::TestCase
{
  public:
    using Body = void (*)(Law&);

    struct Tally
    {
        int passed{0};
        int failed{0};
    };

    Law(const std::string& name, Body body);

    /// @return how many cases have run in this process
    static Tally& GetTally();

    void Expect(bool holds, const std::string& what);
    void ExpectNear(double actual, double expected, double tolerance, const std::string& what);
    void ExpectAtMost(double actual, double limit, const std::string& what);
    void ExpectAtLeast(double actual, double limit, const std::string& what);
    void ExpectText(const std::string& text, const std::vector<std::string>& parts);

    /// Expects an InputError whose message has all the parts.
    void ExpectRefusal(const std::function<void()>& work, const std::vector<std::string>& parts);

    /// Runs the work in a child process. Expects a fatal error whose message has all the parts.
    void ExpectFatal(const std::function<void()>& work, const std::vector<std::string>& parts);

    /// @return a path in the case's own temporary folder
    std::string GetPath(const std::string& name);

    /// @return the path of a new temporary file
    std::string Write(const std::string& name, const std::string& bytes);

  private:
    void DoRun() override;

    Body m_body;
    bool m_hasExpected{false};
};

class LawSuite : public ns3::TestSuite
{
  public:
    struct Entry
    {
        std::string name;
        Law::Body body;
        bool isLong;
    };

    LawSuite(const std::string& name, const std::vector<Entry>& laws);
};

/// AddressSanitizer's shadow and quarantine count as resident, and hide what the module holds.
#ifdef __SANITIZE_ADDRESS__
constexpr bool RESIDENT_MEMORY_IS_OURS = false;
#else
constexpr bool RESIDENT_MEMORY_IS_OURS = true;
#endif

/// An entry of a suite, named for its function.
#define LAW(function) (LawSuite::Entry{#function, function, false})

/// One that takes many inputs through code that quick ones reach too. To ns-3 it is EXTENSIVE.
#define LONG_LAW(function) (LawSuite::Entry{#function, function, true})

/// Collects what is written to std::cerr while it lives.
class CapturedErrors
{
  public:
    CapturedErrors();
    ~CapturedErrors();

    std::string GetText() const
    {
        return m_text.str();
    }

  private:
    std::ostringstream m_text;
    std::streambuf* m_saved;
};

} // namespace mrfdpf

#endif
