apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - settings.yaml
  - redis.yaml
  - front.yaml
  - worker.yaml
  - autoscaling.yaml # needs KEDA
images:
  - name: shiftwright
    newName: registry.example.com/shiftwright # where you pushed the image
    newTag: 0.1.0
