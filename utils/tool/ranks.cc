#include "tool/ranks.h"

#include "base/diagnostics.h"

#include <cstdlib>

#ifdef MR_FDPF_HAVE_MPI
#include <mpi.h>
#endif

namespace mrfdpf
{

Ranks::Ranks()
    : m_underMpi(std::getenv("OMPI_COMM_WORLD_SIZE") || std::getenv("PMIX_RANK") ||
                 std::getenv("PMI_RANK"))
{
    if (!m_underMpi)
    {
        return;
    }
#ifdef MR_FDPF_HAVE_MPI
    int provided = 0;
    MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
    MPI_Comm_rank(MPI_COMM_WORLD, &m_index);
    MPI_Comm_size(MPI_COMM_WORLD, &m_count);
#else
    throw InputError("this build has no MPI; install libopenmpi-dev and build again");
#endif
}

int
Ranks::SumAndFinish(int value) const
{
#ifdef MR_FDPF_HAVE_MPI
    if (m_underMpi)
    {
        MPI_Allreduce(MPI_IN_PLACE, &value, 1, MPI_INT, MPI_SUM, MPI_COMM_WORLD);
        MPI_Finalize();
    }
#endif
    return value;
}

} // namespace mrfdpf
