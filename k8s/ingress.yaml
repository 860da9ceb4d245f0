# For the NGINX ingress controller. Your overlay gives the two host names, and the Secret `biomech-tls` their certificate.
apiVersion: networking.k8s.io/v1
kind: Ingress
metadata:
  name: gateway-web
  annotations:
    nginx.ingress.kubernetes.io/proxy-body-size: "0"
    nginx.ingress.kubernetes.io/proxy-buffer-size: 16k
    nginx.ingress.kubernetes.io/proxy-read-timeout: "3600"
spec:
  ingressClassName: nginx
  tls: [{hosts: [biomech.example], secretName: biomech-tls}]
  rules:
    - host: biomech.example
      http:
        paths:
          - path: /
            pathType: Prefix
            backend:
              service: {name: gateway, port: {name: http}}
---
apiVersion: networking.k8s.io/v1
kind: Ingress
metadata:
  name: gateway-grpc
  annotations:
    nginx.ingress.kubernetes.io/backend-protocol: GRPC
    nginx.ingress.kubernetes.io/proxy-body-size: "0"
    nginx.ingress.kubernetes.io/proxy-read-timeout: "3600"
    nginx.ingress.kubernetes.io/proxy-send-timeout: "600"
    # An upload waits at the gateway that took its first call.
    nginx.ingress.kubernetes.io/upstream-hash-by: $http_authorization
spec:
  ingressClassName: nginx
  tls: [{hosts: [grpc.biomech.example], secretName: biomech-tls}]
  rules:
    - host: grpc.biomech.example
      http:
        paths:
          - path: /
            pathType: Prefix
            backend:
              service: {name: gateway, port: {name: grpc}}
