#ifndef MR_FDPF_TOOL_RANKS_H
#define MR_FDPF_TOOL_RANKS_H

namespace mrfdpf
{

/// The processes of an MPI job. Without mpirun there is one, and MPI is not started.
class Ranks
{
  public:
    Ranks();

    int GetIndex() const
    {
        return m_index;
    }

    int GetCount() const
    {
        return m_count;
    }

    /// Waits for all ranks and ends MPI. @return the sum of their values
    int SumAndFinish(int value) const;

  private:
    int m_index{0};
    int m_count{1};
    bool m_underMpi;
};

} // namespace mrfdpf

#endif
