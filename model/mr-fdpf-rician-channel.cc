#include "mr-fdpf-rician-channel.h"

#include "adapters.h"
#include "base/units.h"
#include "channel/element-response.h"
#include "statistics/fading-statistics.h"

namespace ns3
{

MrFdpfRicianChannel::MrFdpfRicianChannel(const MrFdpfChannelModel::SpatialStatistics& statistics)
    : m_txElements(statistics.txElements),
      m_normal(CreateObject<NormalRandomVariable>()),
      m_uniform(CreateObject<UniformRandomVariable>())
{
    m_model = mrfdpf::OrFatalError([&] {
        const Eigen::MatrixXcd correlation = mrfdpf::FromNested(statistics.correlation);
        if (correlation.rows() != correlation.cols() || m_txElements == 0 ||
            correlation.rows() % m_txElements != 0 || !(statistics.riceK >= 0))
        {
            throw mrfdpf::InputError("Rician draws need K >= 0, and a square correlation matrix "
                                     "with a row for each pair of elements");
        }
        return std::make_shared<mrfdpf::RicianModel>(mrfdpf::FromDb(statistics.meanGainDb) *
                                                         correlation,
                                                     statistics.riceK);
    });
}

MrFdpfChannelModel::Matrix
MrFdpfRicianChannel::Draw()
{
    Eigen::VectorXcd white(m_model->steady.size());
    for (std::complex<double>& value : white)
    {
        const double real = m_normal->GetValue(0, 0.5);
        value = {real, m_normal->GetValue(0, 0.5)};
    }
    const std::complex<double> turn = std::polar(1.0, m_uniform->GetValue(0, 2 * mrfdpf::PI));
    const Eigen::VectorXcd pairs = turn * m_model->steady + m_model->scatter * white;
    return mrfdpf::ToNested(mrfdpf::ToChannelMatrix(pairs.transpose(), m_txElements));
}

int64_t
MrFdpfRicianChannel::AssignStreams(int64_t stream)
{
    m_normal = CreateObject<NormalRandomVariable>(); // The old one may hold a value in hand
    m_normal->SetStream(stream);
    m_uniform->SetStream(stream + 1);
    return 2;
}

} // namespace ns3
