// A step of Codec.Web's publishing. Compiled code is several times the size of its IL, so only the code that runs for each block
// or sample is compiled. This finds it in the trimmed assemblies, and writes it as a profile for the compiler and as a list.
using Mono.Cecil;
using OmegaK.Web.Profile;

(string folder, string rules, string profile) = (args[0], args[1], args[2]);
using var resolver = new DefaultAssemblyResolver();
Array.ForEach(resolver.GetSearchDirectories(), resolver.RemoveSearchDirectory);
resolver.AddSearchDirectory(folder);
IEnumerable<TypeDefinition> types = Directory.GetFiles(folder, "*.dll").Order(StringComparer.Ordinal)
    .SelectMany(file => resolver.Resolve(new(Path.GetFileNameWithoutExtension(file), new())).MainModule.GetTypes());

IReadOnlyList<Instance> hot = HotMethods.Find(types, new Rules(File.ReadAllLines(rules)));
MibcFile.Write(profile, hot);
File.WriteAllLines(Path.ChangeExtension(profile, "txt"), hot.Select(method => method.Name).Order(StringComparer.Ordinal));
