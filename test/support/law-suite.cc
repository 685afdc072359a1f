#include "support/law-suite.h"

#include "base/diagnostics.h"
#include "formats/files/text-file.h"

#include "ns3/mr-fdpf-ns3-version.h"

#include <cmath>
#include <cstdio>
#include <fstream>
#include <iostream>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

namespace mrfdpf
{

Law::Law(const std::string& name, Body body)
    : TestCase(name),
      m_body(body)
{
}

Law::Tally&
Law::GetTally()
{
    static Tally tally;
    return tally;
}

void
Law::DoRun()
{
    try
    {
        m_body(*this);
        Expect(m_hasExpected, "the case checked nothing");
    }
    catch (const std::exception& error)
    {
        Expect(false, Concat("exception: ", error.what()));
    }
    ++(IsStatusFailure() ? GetTally().failed : GetTally().passed);
}

void
Law::Expect(bool holds, const std::string& what)
{
    m_hasExpected = true;
    NS_TEST_EXPECT_MSG_EQ(holds, true, what);
}

void
Law::ExpectNear(double actual, double expected, double tolerance, const std::string& what)
{
    // Written so that NaN fails, which it does not in ns-3's own macro.
    Expect(std::abs(actual - expected) <= tolerance,
           Concat(what, ": ", actual, " is not within ", tolerance, " of ", expected));
}

void
Law::ExpectAtMost(double actual, double limit, const std::string& what)
{
    Expect(actual <= limit, Concat(what, ": ", actual, " is over ", limit));
}

void
Law::ExpectAtLeast(double actual, double limit, const std::string& what)
{
    Expect(actual >= limit, Concat(what, ": ", actual, " is under ", limit));
}

void
Law::ExpectText(const std::string& text, const std::vector<std::string>& parts)
{
    for (const std::string& part : parts)
    {
        Expect(text.find(part) != std::string::npos, Concat("no <", part, "> in <", text, ">"));
    }
}

void
Law::ExpectRefusal(const std::function<void()>& work, const std::vector<std::string>& parts)
{
    try
    {
        work();
        Expect(false, "no refusal with " + parts.back());
    }
    catch (const InputError& error)
    {
        ExpectText(error.what(), parts);
    }
}

void
Law::ExpectFatal(const std::function<void()>& work, const std::vector<std::string>& parts)
{
    const std::string log = GetPath("fatal.log");
    std::cout.flush();
    const pid_t child = fork();
    if (child == 0)
    {
        const rlimit noCore{0, 0};
        setrlimit(RLIMIT_CORE, &noCore);
        if (std::freopen(log.c_str(), "w", stderr))
        {
            work();
        }
        _exit(0);
    }
    int status = 0;
    waitpid(child, &status, 0);
    Expect(status != 0, "the run did not stop for " + parts.back());
    ExpectText(ReadFile(log), parts);
}

std::string
Law::GetPath(const std::string& name)
{
    return CreateTempDirFilename(name);
}

std::string
Law::Write(const std::string& name, const std::string& bytes)
{
    std::string path = GetPath(name);
    std::ofstream(path, std::ios::binary) << bytes;
    return path;
}

LawSuite::LawSuite(const std::string& name, const std::vector<Entry>& laws)
    : TestSuite("mr-fdpf-" + name)
{
#if !MR_FDPF_SCOPES_TEST_DURATIONS
    using Duration = TestDuration;
#endif
    for (const auto& [lawName, body, isLong] : laws)
    {
        AddTestCase(new Law(lawName, body), isLong ? Duration::EXTENSIVE : Duration::QUICK);
    }
}

CapturedErrors::CapturedErrors()
    : m_saved(std::cerr.rdbuf(m_text.rdbuf()))
{
}

CapturedErrors::~CapturedErrors()
{
    std::cerr.rdbuf(m_saved);
}

} // namespace mrfdpf
