apiVersion: apps/v1
kind: Deployment
metadata:
  name: source-separation
  labels: {app.kubernetes.io/name: source-separation}
spec:
  # KEDA sets the replicas.
  selector:
    matchLabels: {app.kubernetes.io/name: source-separation}
  template:
    metadata:
      labels: {app.kubernetes.io/name: source-separation}
    spec:
      containers:
        - name: service
          image: biomech/source-separation:0.1.0
          ports: [{name: http, containerPort: 8080}]
          env:
            - {name: Worker__Concurrency, value: "1"}
            - {name: Worker__Threads, value: "2"}
          resources:
            requests: {cpu: "2", memory: 2Gi}
            limits: {memory: 5Gi}
---
apiVersion: keda.sh/v1alpha1
kind: ScaledObject
metadata:
  name: source-separation
spec:
  scaleTargetRef:
    name: source-separation
  pollingInterval: 15
  cooldownPeriod: 300
  minReplicaCount: 0
  maxReplicaCount: 20
  advanced:
    horizontalPodAutoscalerConfig:
      behavior:
        scaleDown:
          stabilizationWindowSeconds: 300
  triggers:
    - type: rabbitmq
      authenticationRef:
        name: rabbitmq-management
      metadata:
        queueName: biomech-source-separation
        mode: QueueLength
        value: "5"
        # Over AMQP, work in progress is not counted, and a busy worker would be scaled to zero.
        protocol: http
---
apiVersion: keda.sh/v1alpha1
kind: TriggerAuthentication
metadata:
  name: rabbitmq-management
spec:
  secretTargetRef:
    - parameter: host
      name: biomech
      key: rabbitmq-management
