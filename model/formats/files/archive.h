#ifndef MR_FDPF_FORMATS_FILES_ARCHIVE_H
#define MR_FDPF_FORMATS_FILES_ARCHIVE_H

#include <cstring>
#include <stdexcept>
#include <string>
#include <type_traits>
#include <vector>

namespace mrfdpf
{

/// Carries values between two processes of one program. A class takes part by `Exchange(Archive&)`.
class Archive
{
  public:
    /// To write.
    Archive() = default;

    /// To read.
    explicit Archive(std::string bytes)
        : m_bytes(std::move(bytes)),
          m_isReading(true)
    {
    }

    template <typename... Values>
    void operator()(Values&... values)
    {
        (Pass(values), ...);
    }

    std::string TakeBytes()
    {
        return std::move(m_bytes);
    }

  private:
    template <typename Value>
    void Pass(Value& value)
    {
        if constexpr (std::is_trivially_copyable_v<Value>)
        {
            PassBytes(&value, sizeof(value));
        }
        else
        {
            value.Exchange(*this);
        }
    }

    template <typename Value>
    void Pass(std::vector<Value>& values)
    {
        PassSize(values);
        for (Value& value : values)
        {
            Pass(value);
        }
    }

    void Pass(std::string& text)
    {
        PassSize(text);
        PassBytes(text.data(), text.size());
    }

    template <typename Container>
    void PassSize(Container& container)
    {
        size_t size = container.size();
        Pass(size);
        CheckRoom(size);
        container.resize(size);
    }

    void CheckRoom(size_t size) const
    {
        if (m_isReading && size > m_bytes.size() - m_at)
        {
            throw std::runtime_error("a reader's result is cut short");
        }
    }

    void PassBytes(void* data, size_t size)
    {
        CheckRoom(size);
        if (m_isReading)
        {
            std::memcpy(data, m_bytes.data() + m_at, size);
            m_at += size;
        }
        else
        {
            m_bytes.append(static_cast<const char*>(data), size);
        }
    }

    std::string m_bytes;
    size_t m_at{0};
    bool m_isReading{false};
};

} // namespace mrfdpf

#endif
