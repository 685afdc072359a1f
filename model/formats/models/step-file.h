#ifndef MR_FDPF_FORMATS_MODELS_STEP_FILE_H
#define MR_FDPF_FORMATS_MODELS_STEP_FILE_H

#include "base/diagnostics.h"

#include <memory>
#include <optional>
#include <unordered_map>

namespace mrfdpf
{

class StepFile;

/// An entity, a list or a plain value in a STEP file. What is absent reads as empty.
class StepValue
{
  public:
    /// @return of an entity or a typed value, in capitals
    const std::string& GetType() const;

    const std::string& GetText() const;
    double GetNumber(double fallback = 0) const;

    /// @return of an entity, or 0
    size_t GetId() const
    {
        return m_id;
    }

    explicit operator bool() const;

    /// @return an attribute or an item, with a reference followed
    StepValue operator[](size_t index) const;

    std::vector<StepValue> GetItems() const;

  private:
    friend class StepFile;

    struct Node
    {
        enum class Kind
        {
            NONE,
            NUMBER,
            TEXT,
            REFERENCE,
            LIST
        } kind{Kind::NONE};

        double number{0};
        std::string text; ///< Of a list, its type
        std::vector<Node> items;
    };

    static const Node NOTHING;

    const StepFile* m_file{nullptr};
    const Node* m_node{&NOTHING};
    size_t m_id{0};
};

/// The text form of IFC, ISO 10303-21. An entity is parsed when it is first asked for.
class StepFile
{
  public:
    /// @param text must outlive it
    StepFile(const std::string& path, const std::string& text);

    /// @return in the file's order
    std::vector<StepValue> FindAll(const std::string& type) const;

    Location Locate(const StepValue& entity) const;

  private:
    friend class StepValue;

    struct Entry
    {
        size_t start{0};
        std::unique_ptr<StepValue::Node> parsed;
    };

    StepValue Get(size_t id) const;
    StepValue::Node Parse(size_t& at, int depth) const;
    void SkipSpace(size_t& at) const;
    std::string ReadWord(size_t& at) const;
    std::string ReadString(size_t& at) const;
    Location Locate(size_t at) const;

    std::string m_path;
    const std::string& m_text;
    mutable std::unordered_map<size_t, Entry> m_entries;
    std::unordered_map<std::string, std::vector<size_t>> m_byType;
    mutable size_t m_lookUps{0};
};

} // namespace mrfdpf

#endif
