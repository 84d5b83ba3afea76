"""Times Open3D's global registration of two meshes: FPFH, RANSAC, then point-to-plane ICP.

The settings are those of its tutorial, with a voxel of 2% of the part's size. Both clouds are
centred first, since it fails far from the origin.
"""

import json
import sys
import time

try:
    import numpy as np
    import open3d as o3d
except ImportError as error:
    sys.stdin.read()
    json.dump({"missing": str(error)}, sys.stdout)
    sys.exit()

reg = o3d.pipelines.registration
POINTS = 10_000


def mesh(solid):
    vertices = o3d.utility.Vector3dVector(solid["positions"])
    return o3d.geometry.TriangleMesh(vertices, o3d.utility.Vector3iVector(solid["triangles"]))


def describe(mesh, voxel):
    cloud = mesh.sample_points_uniformly(POINTS, use_triangle_normal=True)
    center = cloud.get_center()
    cloud.translate(-center)
    coarse = cloud.voxel_down_sample(voxel)
    coarse.normalize_normals()
    near = o3d.geometry.KDTreeSearchParamHybrid(radius=5 * voxel, max_nn=100)
    return cloud, center, coarse, reg.compute_fpfh_feature(coarse, near)


def shift(offset):
    matrix = np.eye(4)
    matrix[:3, 3] = offset
    return matrix


def solve(case):
    reference, query, voxel = mesh(case["reference"]), mesh(case["query"]), 0.02 * case["size"]
    o3d.utility.random.seed(0)
    start = time.process_time()
    target, target_center, coarse_target, target_features = describe(reference, voxel)
    source, source_center, coarse_source, source_features = describe(query, voxel)
    checks = [
        reg.CorrespondenceCheckerBasedOnEdgeLength(0.9),
        reg.CorrespondenceCheckerBasedOnDistance(1.5 * voxel),
    ]
    rough = reg.registration_ransac_based_on_feature_matching(
        coarse_source, coarse_target, source_features, target_features, True, 1.5 * voxel,
        reg.TransformationEstimationPointToPoint(False), 3, checks,
        reg.RANSACConvergenceCriteria(100_000, 0.999),
    )
    fine = reg.registration_icp(
        source, target, voxel, rough.transformation, reg.TransformationEstimationPointToPlane()
    )
    seconds = time.process_time() - start
    matrix = shift(target_center) @ fine.transformation @ shift(-source_center)
    return {"ns": seconds * 1e9, "matrix": matrix.tolist()}


o3d.utility.set_verbosity_level(o3d.utility.VerbosityLevel.Error)
answers = [min((solve(case) for _ in range(2)), key=lambda a: a["ns"]) for case in json.load(sys.stdin)]
json.dump(answers, sys.stdout)
