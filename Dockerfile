# One image for each service: docker build --build-arg SERVICE=kinematics --tag biomech/kinematics .
FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
ARG SERVICE
ENV DOTNET_CLI_TELEMETRY_OPTOUT=1
WORKDIR /src
COPY . .
RUN dotnet publish services/$SERVICE --configuration Release --output /app \
    && ln -s "$(dotnet msbuild services/$SERVICE -getProperty:AssemblyName)" /app/service

FROM mcr.microsoft.com/dotnet/aspnet:10.0
RUN mkdir /data && chown $APP_UID /data
COPY --from=build /app /app
WORKDIR /app
USER $APP_UID
ENV MASSTRANSIT_USAGE_TELEMETRY=false \
    Gateway__WorkFolder=/data \
    Agent__StateFolder=/data
EXPOSE 8080
ENTRYPOINT ["/app/service"]
