using OmegaK.Cli.Shell;
using OmegaK.Codec;
using OmegaK.Codec.Metrics;

namespace OmegaK.Cli.Tests;

/// <summary>Runs omk with the runtime's instruction sets switched off, level by level.</summary>
public sealed class EveryCpuTests(EveryCpuTests.Specimens specimens) : IClassFixture<EveryCpuTests.Specimens>
{
    [Theory]
    [InlineData("DOTNET_MaxVectorTBitWidth=512", 512, 4)]
    [InlineData("DOTNET_EnableAVX512=0", 256, 3)]
    [InlineData("DOTNET_EnableAVX=0", 128, 2)]
    [InlineData("DOTNET_EnableHWIntrinsic=0", 0, 1)]
    public void Decoded_pixels_are_the_same_at_every_vector_width_and_thread_count(string setting, int mostBits, int threads)
    {
        int bits = Math.Min(mostBits, Build.VectorBits);
        Assert.EndsWith($" {(bits > 0 ? $"{bits}-bit" : "no")} vectors\n", Run(setting, "--version"), StringComparison.Ordinal);

        // A folder's files share out the threads, so each gets this many.
        Run(setting, $"decode files {mostBits} --format pam --threads {threads * specimens.Names.Length}");
        foreach (string name in specimens.Names)
        {
            byte[] expected = specimens.Box.Run($"decode ./files/{name}.omk - --format pam --threads 1").Succeeded().Bytes;
            Assert.True(expected.SequenceEqual(specimens.Box.Read($"{mostBits}/{name}.pam")), name);
        }
    }

    [Fact]
    public void A_file_encoded_without_wide_vectors_is_as_good_as_one_with_them()
    {
        Picture photo = Sandbox.Photo(64, 64);
        specimens.Box.Write("photo.png", Sandbox.Png(photo));
        Run("DOTNET_EnableAVX=0", "encode photo.png");
        double Psnr(byte[] file) => PixelError.Between(photo, Omk.Decode(file)).Psnr;
        Assert.Equal(Psnr(Omk.Encode(photo)), Psnr(specimens.Box.Read("photo.omk")), tolerance: 0.5);
    }

    private string Run(string setting, string line)
    {
        using var omk = specimens.Box.Start(line.Split(' '), setting);
        string output = omk.StandardOutput.ReadToEnd(), error = omk.StandardError.ReadToEnd();
        omk.WaitForExit();
        Assert.True(omk.ExitCode == 0, error);
        return output;
    }

    /// <summary>Files that between them reach every decoding kernel, at its extremes too.</summary>
    public sealed class Specimens : IDisposable
    {
        public Specimens()
        {
            Picture photo = Sandbox.Photo(150, 100, "astronaut"), noise = new(new PictureInfo(70, 40, 4, 16));
            new Random(1).NextBytes(noise.Samples.Span);
            var grey = new Picture(new PictureInfo(150, 100, 1), photo.Samples.ToArray().Where((_, i) => i % 3 == 1).ToArray());
            var stripes = new Picture(new PictureInfo(70, 40));
            for (int i = 0; i < stripes.Samples.Length; i++)
                stripes.Samples.Span[i] = (byte)(i / 7 % 2 * 255);

            var options = new EncoderOptions { TileSide = 128, Effort = 2 };
            (string Name, Picture Picture, EncoderOptions Options)[] files =
            [
                ("photo", photo, options),
                ("coarse", photo, options with { Target = Target.Quality(5), Tune = Tune.Psnr }),
                ("twice", photo.Cut(new(40, 20, 75, 45)), options with { Effort = 7, Clusters = 0 }),
                ("format-1", photo.Cut(new(40, 20, 75, 45)), options with { FormatVersion = 1 }),
                ("own", photo, options with { Dictionary = FlatDictionary.None, Clusters = 2 }),
                ("grey", grey, options),
                ("noise", noise, options with { Target = Target.Quality(99) }),
                ("stripes", stripes, options with { Target = Target.Quality(30), Clusters = 1 }),
                ("screenshot", Sandbox.WholePhoto("screenshot").Cut(new(300, 0, 250, 200)), options),
                ("exact-photo", photo, options with { Target = Target.Lossless, Effort = 5 }),
                ("exact-mixed", Sandbox.Photo(200, 170, "astronaut"), new() { Target = Target.Lossless, Effort = 3 }),
                ("exact-fixed", photo, options with { Target = Target.Lossless, Effort = 1 }),
                ("exact-noise", noise, options with { Target = Target.Lossless }),
                ("exact-stripes", stripes, options with { Target = Target.Lossless }),
            ];
            foreach (var file in files)
                Box.Write($"files/{file.Name}.omk", Omk.Encode(file.Picture, file.Options));
            Box.Run("decode ./files/photo.omk ./camera.jpg").Succeeded();
            Box.Run("encode ./camera.jpg ./files/repacked.omk --lossless").Succeeded();
            Box.Run("encode ./camera.jpg ./files/repacked-quickly.omk --lossless --effort 1").Succeeded();
            Names = [.. files.Select(file => file.Name), "repacked", "repacked-quickly"];
        }

        internal Sandbox Box { get; } = new();

        internal string[] Names { get; }

        public void Dispose() => Box.Dispose();
    }
}
