"""How F# and C# spell what the modules need."""

from typing import ClassVar

from .module import DotNetModule, bridge_source

# The version that CorrAdjust depends on.
DATA_FRAMES = '#r "nuget: Microsoft.Data.Analysis, 0.24.0"'

# SoS fills this in as an f-string. In hexadecimal, the folder's name needs no escaping.
FOLDER = 'System.Text.Encoding.UTF8.GetString(System.Convert.FromHexString("{str(dir).encode().hex()}"))'
BRIDGE_TYPE = "System.Func<string, string, string, System.Object, System.Object>"
FIND_BRIDGE = 'System.AppDomain.CurrentDomain.GetData("sos-dotnet")'

FSHARP_KEYWORDS = """
    abstract and as asr assert base begin break checked class component const constraint continue default delegate do
    done downcast downto elif else end exception extern false finally fixed for fun function global if in include
    inherit inline interface internal land lazy let lor lsl lsr lxor match member mixin mod module mutable namespace new
    null of open or override parallel private process protected public pure rec return sig static struct tailcall then
    to trait true try type upcast use val virtual void when while with yield None Some Ok Error
"""
CSHARP_KEYWORDS = """
    abstract as await base bool break byte case catch char checked class const continue decimal default delegate do
    double else enum event explicit extern false finally fixed float for foreach goto if implicit in int interface
    internal is lock long namespace new null object operator out override params private protected public readonly ref
    return sbyte sealed short sizeof stackalloc static string struct switch this throw true try typeof uint ulong
    unchecked unsafe ushort using virtual void volatile while
"""
OUR_NAMES = ("sosBridge", "SosBridge", "System", "Microsoft")


class FSharp(DotNetModule):
    supported_kernels: ClassVar = {"FSharp": [".net-fsharp"]}
    background_color = "#CFE8F5"
    cd_command = f"System.IO.Directory.SetCurrentDirectory({FOLDER})"
    options: ClassVar = {
        "variable_pattern": r"^\s*[_A-Za-z][_A-Za-z0-9']*\s*$",
        "assignment_pattern": r"^\s*let\s+(?:mutable\s+)?([_A-Za-z][_A-Za-z0-9']*)\s*(?::[^=]*)?=.*$",
    }
    keywords = frozenset([*FSHARP_KEYWORDS.split(), *OUR_NAMES])

    @property
    def init_statements(self) -> str:
        # The kernel runs C# too, so one bridge serves both languages. A cell can restore packages for only one of them.
        return f"""{DATA_FRAMES}
let sosBridge =
    let source = System.Text.Encoding.UTF8.GetString(System.Convert.FromHexString "{bridge_source().encode().hex()}")
    let needed = [ typeof<Microsoft.Data.Analysis.DataFrame>; typeof<Microsoft.ML.IDataView> ]
    let references = needed |> List.map (fun each -> sprintf "#r \\"%s\\"\\n" each.Assembly.Location)
    let cell = Microsoft.DotNet.Interactive.Commands.SubmitCode(String.concat "" references + source, "csharp")
    Microsoft.DotNet.Interactive.Kernel.Root.SendAsync(cell).Wait()
    {FIND_BRIDGE} :?> {BRIDGE_TYPE}
"""

    def statement(self, call: str) -> str:
        return f"{call} |> Operators.ignore"

    def declaration(self, name: str, type_name: str, call: str) -> str:
        return f"let {name} : {type_name} = {call} |> Operators.unbox"

    def reference(self, name: str) -> str | None:
        is_quotable = name.isprintable() and name.strip() != "" and "`" not in name
        return f"Operators.box ``{name}``" if is_quotable else None


class CSharp(DotNetModule):
    supported_kernels: ClassVar = {"CSharp": [".net-csharp"]}
    background_color = "#E3D7F4"
    cd_command = f"System.IO.Directory.SetCurrentDirectory({FOLDER});"
    options: ClassVar = {
        "variable_pattern": r"^\s*[_A-Za-z][_A-Za-z0-9]*\s*$",
        "assignment_pattern": r"^\s*(?:[\w.<>\[\],?]+\s+)?([_A-Za-z][_A-Za-z0-9]*)\s*=(?!=).*$",
    }
    keywords = frozenset([*CSHARP_KEYWORDS.split(), *OUR_NAMES])

    @property
    def init_statements(self) -> str:
        return f"{DATA_FRAMES}\n{bridge_source()}var sosBridge = ({BRIDGE_TYPE}){FIND_BRIDGE};\n"

    def statement(self, call: str) -> str:
        return f"{call};"

    def declaration(self, name: str, type_name: str, call: str) -> str:
        return f"var {name} = ({type_name}){call};"

    def reference(self, name: str) -> str | None:
        return f"@{name}" if name.isidentifier() else None
