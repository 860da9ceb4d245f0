using Biomech.Cli;

return await CommandLine.RunAsync(args, Console.Out, Console.Error, CancellationToken.None);
