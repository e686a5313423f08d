using Mono.Cecil;
using Mono.Cecil.Cil;

namespace OmegaK.Web.Profile;

/// <summary>A profile as Mono's compiler reads it: an assembly whose code loads the token of each method.</summary>
internal static class MibcFile
{
    public static void Write(string path, IEnumerable<Instance> methods)
    {
        using var module = ModuleDefinition.CreateModule("Profile", ModuleKind.Dll);
        MethodDefinition group = AddList(module, "Group", methods.Select(method => module.ImportReference(method.Reference)));
        AddList(module, "AssemblyDictionary", [group]);
        module.Write(path);
    }

    /// <summary>The compiler takes every instruction for part of an entry, so the code has no return.</summary>
    private static MethodDefinition AddList(ModuleDefinition module, string name, IEnumerable<MethodReference> entries)
    {
        var list = new MethodDefinition(name, MethodAttributes.Public | MethodAttributes.Static, module.TypeSystem.Void);
        module.GetType("<Module>").Methods.Add(list);
        ILProcessor code = list.Body.GetILProcessor();
        foreach (MethodReference entry in entries)
        {
            code.Emit(OpCodes.Ldtoken, entry);
            code.Emit(OpCodes.Pop);
        }

        return list;
    }
}
