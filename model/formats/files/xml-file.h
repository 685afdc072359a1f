#ifndef MR_FDPF_FORMATS_FILES_XML_FILE_H
#define MR_FDPF_FORMATS_FILES_XML_FILE_H

#ifdef MR_FDPF_HAVE_PUGIXML

#include "base/diagnostics.h"

#include <pugixml.hpp>

namespace mrfdpf
{

/// An XML document. Its own plain entities are expanded, and nothing comes from outside it.
class XmlFile
{
  public:
    /// @param rootTag that it must have @param format its name, for messages
    XmlFile(const std::string& path,
            std::string text,
            const std::string& rootTag,
            const std::string& format);

    pugi::xml_node GetRoot() const
    {
        return m_document.document_element();
    }

    Location Locate(const pugi::xml_node& node) const
    {
        return Locate(node.offset_debug());
    }

  private:
    Location Locate(ptrdiff_t offset) const;

    std::string m_path;
    std::vector<ptrdiff_t> m_lineEnds;
    pugi::xml_document m_document;
};

/// @return an element's name without its namespace
std::string GetTag(const pugi::xml_node& node);

} // namespace mrfdpf

#endif

#endif
