using Biomech.Contracts.Steps;
using Biomech.Hosting;
using Biomech.Report;

await ServiceHost.RunAsync(args, ServiceNames.Report, services => services.AddReport());
