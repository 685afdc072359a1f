#ifndef MR_FDPF_FORMATS_DXF_ENTITIES_H
#define MR_FDPF_FORMATS_DXF_ENTITIES_H

#include "base/diagnostics.h"

#include <map>

namespace mrfdpf
{

/// One record of a DXF file, as its group codes and values.
struct DxfEntity
{
    std::string type;
    Location where;
    std::vector<std::pair<int, std::string>> groups;

    std::string GetText(int code) const;
    double GetNumber(int code, double fallback = 0) const;
    double ToNumber(const std::string& value) const;

    bool HasFlag(int bit) const;
};

/// The parts of a text DXF that hold geometry. Old-style polylines have their vertices joined in.
struct DxfFile
{
    struct Block
    {
        DxfEntity head;
        std::vector<DxfEntity> entities;
    };

    explicit DxfFile(const std::string& path);

    int units{0}; ///< $INSUNITS
    std::vector<DxfEntity> entities;
    std::map<std::string, Block> blocks; ///< By normalized name
};

} // namespace mrfdpf

#endif
