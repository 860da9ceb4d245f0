using Biomech.Contracts.Steps;
using Biomech.Hosting;
using Biomech.SynergyAnalysis;

await ServiceHost.RunAsync(args, ServiceNames.SynergyAnalysis, services => services.AddSynergyAnalysis());
