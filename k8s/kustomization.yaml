# A base for your own overlay, which adds the images' registry, the ingress's host names, and the Secret `biomech`
# with the keys rabbitmq, mongodb and rabbitmq-management. See docs/operations.md.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: biomech
resources:
  - gateway.yaml
  - ingress.yaml
  - source-separation.yaml
  - workers.yaml
patches:
  - path: service-defaults.yaml
    target: {kind: Deployment}
configMapGenerator:
  - name: biomech
    literals:
      - OTEL_EXPORTER_OTLP_ENDPOINT=
