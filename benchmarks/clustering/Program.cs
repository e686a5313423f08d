// Times the iterations of k-means for speed.py, which runs scikit-learn on the same file.
// Arguments: a file of single-precision points, their dimension, k, the iterations to time, and the threads.
using System.Diagnostics;
using System.Runtime.InteropServices;
using OmegaK.Clustering;

int[] numbers = Array.ConvertAll(args[1..], int.Parse);
(int dimension, int k, int iterations, int threads) = (numbers[0], numbers[1], numbers[2], numbers[3]);
var points = new Points(MemoryMarshal.Cast<byte, float>(File.ReadAllBytes(args[0])).ToArray(), dimension);

var clock = Stopwatch.StartNew();
List<(TimeSpan Wall, TimeSpan Cpu)> marks = [];
var method = new KMeans(k) { Start = Start.Random, Restarts = 1, MaxIterations = iterations + 1, Threads = threads };

// The first fit gives the JIT time to optimise.
method.Fit(points);
(method with { OnIteration = _ => marks.Add((clock.Elapsed, Environment.CpuUsage.TotalTime)) }).Fit(points);
double Each(TimeSpan all) => all.TotalSeconds / (marks.Count - 1);
Console.WriteLine($"{Each(marks[^1].Wall - marks[0].Wall)} {Each(marks[^1].Cpu - marks[0].Cpu)}");
