#include "formats/files/text-file.h"
#include "formats/scene-reader.h"
#include "formats/scene-writer.h"
#include "tool/commands.h"
#include "tool/output.h"

#include <iostream>

namespace mrfdpf
{
namespace
{

void
Convert(const Arguments& arguments)
{
    const OutputFile out(arguments, "out");
    if (const std::string extension = out ? GetExtension(arguments.GetText("out")) : "";
        !extension.empty() && extension != ".yaml" && extension != ".yml")
    {
        throw InputError("--out must end in .yaml, since a scene is read by its extension");
    }
    const std::string text = FormatScene(ReadScene(arguments.GetText("scene")));
    if (out)
    {
        out.Write(text);
    }
    else
    {
        std::cout << text;
    }
}

} // namespace

Command
MakeConvertCommand()
{
    return {"convert",
            "Write what was read from a drawing or a model as a YAML scene, to edit",
            {{"out", "The scene to write [standard output]"}},
            Convert};
}

} // namespace mrfdpf
