"""Times MuJoCo on one scenario: RK4 at 1 ms in joint coordinates, looped in C."""

import json
import sys
import time

import mujoco
import numpy as np

STEP = 1e-3
ROUNDS = 12


def build(case):
    """The bodies form a chain, and each is free, on a ball joint or on a hinge."""
    spec = mujoco.MjSpec()
    spec.option.timestep = STEP
    spec.option.integrator = mujoco.mjtIntegrator.mjINT_RK4
    spec.option.gravity = case["gravity"]
    for unused in ["CONSTRAINT", "CONTACT", "ACTUATION", "SENSOR", "SPRING", "DAMPER", "ISLAND"]:
        spec.option.disableflags |= int(getattr(mujoco.mjtDisableBit, "mjDSBL_" + unused))
    pins = {pin["body"]: pin["object"] for pin in case["constraints"]}
    parent, parent_matrix = spec.worldbody, np.eye(4)
    for body in case["bodies"]:
        matrix = np.array(body["matrix"])
        local, inverse = np.linalg.inv(parent_matrix) @ matrix, np.linalg.inv(matrix)
        quaternion = np.zeros(4)
        mujoco.mju_mat2Quat(quaternion, local[:3, :3].flatten())
        parent = parent.add_body(
            pos=local[:3, 3], quat=quaternion, explicitinertial=True,
            mass=body["mass"], inertia=body["inertia"], ipos=[0, 0, 0], iquat=[1, 0, 0, 0],
        )
        parent_matrix, pin = matrix, pins.get(body["name"])
        if pin is None:
            parent.add_freejoint()
        elif pin["type"] == "point":
            parent.add_joint(type=mujoco.mjtJoint.mjJNT_BALL, pos=(inverse @ [*pin["position"], 1])[:3])
        else:
            center, axis = (inverse @ [*pin["center"], 1])[:3], inverse[:3, :3] @ pin["normal"]
            parent.add_joint(type=mujoco.mjtJoint.mjJNT_HINGE, pos=center, axis=axis)
    return spec.compile()


def start(model, case):
    """The joint velocities that give the bodies theirs."""
    data = mujoco.MjData(model)
    mujoco.mj_forward(model, data)
    jacobian = np.zeros((len(case["bodies"]), 2, 3, model.nv))
    for index, (linear, angular) in enumerate(jacobian):
        mujoco.mj_jacBodyCom(model, data, linear, angular, index + 1)
    velocities = np.ravel([[body["velocity"], body["angular_velocity"]] for body in case["bodies"]])
    data.qvel = np.linalg.lstsq(jacobian.reshape(-1, model.nv), velocities, rcond=None)[0]
    return data


def run(model, case):
    data, elapsed, positions = start(model, case), 0, []
    for frame in case["expected"]:
        steps = round((frame["time"] - data.time) / STEP)
        before = time.thread_time_ns()
        mujoco.mj_step(model, data, nstep=steps)
        elapsed += time.thread_time_ns() - before
        mujoco.mj_kinematics(model, data)
        positions += data.xipos[1:].tolist()
    return elapsed, positions


case = json.load(sys.stdin)
model = build(case)
nanoseconds, positions = min(run(model, case) for _ in range(ROUNDS))
json.dump({"ns": nanoseconds, "positions": positions}, sys.stdout)
