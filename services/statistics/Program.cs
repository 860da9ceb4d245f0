using Biomech.Contracts.Steps;
using Biomech.Hosting;
using Biomech.Statistics;

await ServiceHost.RunAsync(args, ServiceNames.Statistics, services => services.AddStatistics());
