#ifndef MR_FDPF_FORMATS_DRAWINGS_DXF_FILE_H
#define MR_FDPF_FORMATS_DRAWINGS_DXF_FILE_H

#include "formats/drawings/dxf-record.h"

#include <set>

namespace mrfdpf
{

/// One entity, in the frame of its block.
struct DxfItem
{
    struct Insertion
    {
        std::string block;
        SpaceMap frame;
        Position scale;
        std::array<int, 2> counts{}; ///< Columns and rows
        Point step;
    };

    std::string type;
    int line{0};
    std::string layer;
    std::string lineType;
    std::string color; ///< If it has its own
    bool isInvisible{false};
    bool isOnPaper{false};

    std::vector<std::vector<Position>> paths;
    std::vector<double> widths; ///< By path; may be empty
    bool isFilled{false};
    bool isFace{false}; ///< Of a body in space
    std::optional<Insertion> insertion;
    std::optional<std::string> text; ///< Its path is then along its writing, or what it measures
    std::string textBlock;           ///< Of a dimension
    bool isUnread{false};
};

/// What dxflib finds in a DXF. Names that are keys are normalized.
struct DxfFile
{
    struct Layer
    {
        bool isFrozen{false};
        bool isOff{false};
        std::string lineType;
    };

    struct Block
    {
        Position base;
        std::string file; ///< If it lies in another
        std::vector<DxfItem> items;
    };

    DxfFile(const std::string& path, const std::string& text);

    std::vector<DxfItem> items;
    std::map<std::string, Block> blocks;
    std::map<std::string, Layer> layers;
    std::set<std::string> dashedLineTypes;
    int units{0};
};

} // namespace mrfdpf

#endif
