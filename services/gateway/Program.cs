using Biomech.Contracts.Steps;
using Biomech.Gateway;
using Biomech.Hosting;

await ServiceHost.RunAsync(() => ServiceHost.CreateBuilder(args, ServiceNames.Gateway).BuildGateway());
