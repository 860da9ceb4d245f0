using Biomech.Contracts.Steps;
using Biomech.Hosting;
using Biomech.Synchronizer;

await ServiceHost.RunAsync(args, ServiceNames.Synchronizer, services => services.AddSynchronizer());
