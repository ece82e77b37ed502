"""M/M/1 at ρ = 0.9 for cimba, which compiles a model from its module."""

import cimba


class Line(cimba.Model):
    gap: cimba.Input[float] = cimba.inputs.dist.exponential(mean=1 / 0.9)
    work: cimba.Input[float] = cimba.inputs.dist.exponential(mean=1)
    waiting: cimba.Container
    length: cimba.Output[float]

    @cimba.process
    def come(self):
        while True:
            cimba.hold(self.gap.next())
            self.waiting.put(1)

    @cimba.process
    def serve(self):
        while True:
            self.waiting.get(1)
            cimba.hold(self.work.next())

    @cimba.on_end
    def finish(self):
        self.length = self.waiting.mean_level()
