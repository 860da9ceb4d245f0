apiVersion: apps/v1
kind: Deployment
metadata:
  name: gateway
  labels: {app.kubernetes.io/name: gateway}
spec:
  # All serve, and one of them plans the runs.
  replicas: 2
  strategy:
    rollingUpdate: {maxUnavailable: 0}
  selector:
    matchLabels: {app.kubernetes.io/name: gateway}
  template:
    metadata:
      labels: {app.kubernetes.io/name: gateway}
    spec:
      containers:
        - name: service
          image: biomech/gateway:0.1.0
          ports: [{name: http, containerPort: 5080}, {name: grpc, containerPort: 5081}]
          env:
            - {name: Kestrel__Endpoints__Web__Url, value: "http://*:5080"}
            - {name: Kestrel__Endpoints__Grpc__Url, value: "http://*:5081"}
            - {name: ASPNETCORE_FORWARDEDHEADERS_ENABLED, value: "true"}
          lifecycle:
            # The ingress needs a moment to stop sending requests here.
            preStop: {exec: {command: [sleep, "5"]}}
          resources:
            requests: {cpu: "1", memory: 512Mi}
            limits: {memory: 4Gi}
---
apiVersion: v1
kind: Service
metadata:
  name: gateway
spec:
  selector: {app.kubernetes.io/name: gateway}
  ports:
    - {name: http, port: 5080, targetPort: http}
    - {name: grpc, port: 5081, targetPort: grpc, appProtocol: kubernetes.io/h2c}
