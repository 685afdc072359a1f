#ifndef MR_FDPF_FORMATS_DRAWINGS_SVG_DOCUMENT_H
#define MR_FDPF_FORMATS_DRAWINGS_SVG_DOCUMENT_H

#ifdef MR_FDPF_HAVE_PUGIXML

#include "formats/drawings/painted-page.h"
#include "formats/files/xml-file.h"

#include <set>

namespace mrfdpf
{

/**
 * An SVG, made ready for a renderer, which tells what is painted but not which element painted it.
 * So there is a second version, in which each shape is stroked in a colour that numbers it.
 */
class SvgDocument
{
  public:
    /// Refuses one that is past the limits.
    SvgDocument(const std::string& path, const std::string& text);

    /// @return the root's viewBox, or its size in pixels
    std::optional<Rectangle> GetPage() const
    {
        return m_page;
    }

    /// @return 0 unless the root has a size on paper
    double GetMetresPerUnit() const
    {
        return m_metresPerUnit;
    }

    /// @return the factors along x and y by which the page distorts its units
    const Point& GetStretch() const
    {
        return m_stretch;
    }

    std::string Print() const;

    /// Turns it into the numbered version. A text becomes a line along its first letter.
    void Number();

    /// @return the names of what made a paint of the numbered version
    Style GetStyle(const Paint& numbered) const;

    /// Counts the shapes that made none of these paints of the numbered version.
    void SkipAllBut(const std::vector<const Paint*>& painted);

    /// @return nothing unless a text made it
    std::optional<std::string> GetText(const Paint& numbered) const;

    /// @return whether some strokes are to keep their width on the screen
    bool HasScreenPens() const
    {
        return m_hasScreenPens;
    }

    SkippedList skipped;

  private:
    void Check(const pugi::xml_node& node, int depth);
    pugi::xml_node FindTarget(const pugi::xml_node& use) const;
    void Number(pugi::xml_node node, bool isDefinition);
    pugi::xml_node FindElement(const Paint& numbered) const;

    XmlFile m_xml;
    std::optional<Rectangle> m_page;
    double m_metresPerUnit{0};
    Point m_stretch{1, 1};
    bool m_hasScreenPens;
    std::map<std::string, pugi::xml_node> m_byId;
    std::vector<pugi::xml_node> m_numbered;
    std::set<pugi::xml_node> m_shapes; ///< Outside the definitions
    size_t m_visits{0};
};

} // namespace mrfdpf

#endif

#endif
