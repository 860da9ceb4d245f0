using Biomech.Contracts.Steps;
using Biomech.Hosting;
using Biomech.SourceSeparation;

await ServiceHost.RunAsync(args, ServiceNames.SourceSeparation, services => services.AddSourceSeparation());
