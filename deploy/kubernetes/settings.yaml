# For fronts and workers alike. The Secret `shiftwright` is yours to create: see docs/deployment.md.
apiVersion: v1
kind: ConfigMap
metadata:
  name: shiftwright
data:
  SHIFTWRIGHT_MEMORY_MB: "4096"
  SHIFTWRIGHT_WEBHOOK_ALLOW: ""
  FORWARDED_ALLOW_IPS: "*" # believe the ingress's X-Forwarded-Proto
