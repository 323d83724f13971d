// Run by Node.js in the runtime's folder. Compiling takes most of the time that Python needs to
// start in a browser, so the modules that every start imports are replaced by their bytecode.
const { loadPyodide } = require(`${process.cwd()}/pyodide.js`);

const PROGRAM = `
import io, marshal, sys, zipfile, zipimport
from importlib.util import MAGIC_NUMBER
from pathlib import Path

compiled = {}
compile_source = zipimport._compile_source
def compile_once(path, source):
    if path not in compiled:
        compiled[path] = compile_source(path, source)
    return compiled[path]
zipimport._compile_source = compile_once

sys.path.append("/here/packages.zip")
import dataclasses, importlib.resources, json, lark, sympy
x = sympy.Symbol("x")
sympy.sympify("x + 1").equals(x), sympy.latex(x), sympy.integrate(x * sympy.sin(x), x)

standard = next(entry for entry in sys.path if entry.startswith("/lib/") and entry.endswith(".zip"))
used = {getattr(module, "__file__", None) for module in list(sys.modules.values())}
for name, place in {"packages.zip": "/here/packages.zip", "python_stdlib.zip": standard}.items():
    result = io.BytesIO()
    with zipfile.ZipFile(place) as old, zipfile.ZipFile(result, "w") as new:
        for member in old.namelist():
            content, path = old.read(member), f"{place}/{member}"
            if path in used and member.endswith(".py"):
                code = marshal.dumps(compile_once(path, content))
                member, content = member + "c", MAGIC_NUMBER + bytes(12) + code
            new.writestr(zipfile.ZipInfo(member), content, zipfile.ZIP_DEFLATED)
    Path("/here", name).write_bytes(result.getvalue())
`;

loadPyodide({ indexURL: process.cwd() }).then((python) => {
  python.mountNodeFS("/here", process.cwd());
  python.runPython(PROGRAM);
});
