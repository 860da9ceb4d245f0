using Biomech.AcquisitionAgent;
using Biomech.Contracts.Steps;
using Biomech.Hosting;

await ServiceHost.RunAsync(() => ServiceHost.CreateBuilder(args, ServiceNames.AcquisitionAgent).BuildAgent());
