//! naga validates both languages, and the WGSL runs on a Vulkan device beside the CPU.

use bladesmith::cga::{Circle, Motor, Rotation, Sphere};
use bladesmith_codegen::{Algebra, CGA, PGA, Shader, Target};
use naga::valid::{Capabilities, ValidationFlags, Validator};
use wgpu::util::DeviceExt;

macro_rules! shared_kernels {
    ($($kernel:tt)*) => {
        const KERNELS: &str = stringify!($($kernel)*);
        bladesmith::kernels! { cga; $($kernel)* }
    };
}

shared_kernels! {
    /// Uses every function of the notation. Text stays text: */ \
    pub fn probe(sphere: Sphere, position: [e1, e2, e3], loop_: Scalar) -> ([1, e1, e2, e3, eo], Mask) {
        let side = (position + eo + (position | position) / 2 * ei) | sphere.dual();
        let is_near = (side > -1) & !(loop_ <= 0) | (side >= 9);
        let angles = atan2(side, loop_) + side.sin() * e1 + side.cos() * e2;
        (angles + (if is_near { side.abs().sqrt() } else { -side.min(loop_) }) * e3 + (side.exp() + 1).ln() / side.max(2) * eo, is_near)
    }

    /// Uses every function of the runtime: a motor's and a rotor's exp, log and root.
    pub fn functions(motor: Motor, circle: Circle, sphere: Sphere) -> Even {
        let bent = (circle.dual() / 2 + motor.log() / 4).exp();
        let blend = (bent + motor.powf(3) / 4).normalize();
        (2 * bent).log() + bent.sqrt() * blend + (3 * motor).sqrt() + (1 + sphere / 8).sqrt() + motor / circle.dual()
    }
}

fn cga() -> Algebra {
    let mut algebra = Algebra::parse(CGA).unwrap();
    algebra.add_kernels(KERNELS).unwrap();
    algebra
}

fn validate(algebra: &Algebra, choose: impl Fn(Shader) -> Shader) {
    let wgsl = algebra.shader(&choose(Shader::new(Target::Wgsl))).unwrap();
    let wgsl = naga::front::wgsl::parse_str(&wgsl)
        .unwrap_or_else(|error| panic!("{}", error.emit_to_string(&wgsl)));
    let glsl = format!(
        "#version 450\n{}\nvoid main() {{}}\n",
        algebra.shader(&choose(Shader::new(Target::Glsl))).unwrap()
    );
    let parsed =
        naga::front::glsl::Frontend::default().parse(&naga::ShaderStage::Fragment.into(), &glsl);
    let glsl = parsed.unwrap_or_else(|error| panic!("{}", error.emit_to_string(&glsl)));
    assert!(wgsl.functions.len() > 1 && glsl.functions.len() == wgsl.functions.len() + 1);
    for module in [wgsl, glsl] {
        Validator::new(ValidationFlags::all(), Capabilities::empty()).validate(&module).unwrap();
    }
}

#[test]
fn naga_accepts_both_languages() {
    validate(&cga(), |shader| {
        shader.types(["Motor", "Point", "Circle", "Sphere", "Rotor", "Infinity"])
    });
    validate(&cga(), |shader| {
        shader.operations([""; 0]).kernels(["probe", "functions", "move_point", "round_parts"])
    });
    validate(&Algebra::parse(PGA).unwrap(), |shader| shader);
    // In Rust these products are loops.
    validate(&Algebra::parse("mod six = Cl(5, 1, 0);").unwrap(), |shader| {
        shader.types(["Even"]).operations(["outer", "dual"])
    });
}

const MAIN: &str = "
@group(0) @binding(0) var<storage, read> motors: array<CgaMotor>;
@group(0) @binding(1) var<storage, read> circles: array<CgaCircle>;
@group(0) @binding(2) var<storage, read> spheres: array<CgaSphere>;
struct Answer { circle: CgaCircle, probed: array<f32, 5>, is_near: f32 }
@group(0) @binding(3) var<storage, read_write> answers: array<Answer>;

@compute @workgroup_size(1)
fn main(@builtin(global_invocation_id) id: vec3<u32>) {
    let motor = cga_motor_geometric_motor(motors[id.x], cga_motor_reverse(motors[0]));
    let probed = cga_probe(spheres[id.x], cga_move_point(motor, vec3(0.1, 0.2, 0.3)), motor.e23);
    answers[id.x] = Answer(cga_motor_transform_circle(motor, circles[id.x]), probed.item0, f32(probed.item1));
}";

const FUNCTIONS: &str = "
@group(0) @binding(0) var<storage, read> motors: array<CgaMotor>;
@group(0) @binding(1) var<storage, read> circles: array<CgaCircle>;
@group(0) @binding(2) var<storage, read> spheres: array<CgaSphere>;
@group(0) @binding(3) var<storage, read_write> answers: array<CgaEven>;

@compute @workgroup_size(1)
fn main(@builtin(global_invocation_id) id: vec3<u32>) {
    answers[id.x] = cga_functions(motors[id.x], circles[id.x], spheres[id.x]);
}";

/// Runs `count` invocations over the input buffers, and returns 16 numbers for each.
fn run(source: String, inputs: [&[u8]; 3], count: usize) -> Vec<[f32; 16]> {
    use wgpu::BufferUsages as Usage;
    let instance = wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle());
    let adapter = pollster::block_on(instance.request_adapter(&Default::default()))
        .expect("no Vulkan driver is installed");
    let (device, queue) = pollster::block_on(adapter.request_device(&Default::default())).unwrap();
    let module = device.create_shader_module(wgpu::ShaderModuleDescriptor {
        label: None,
        source: wgpu::ShaderSource::Wgsl(source.into()),
    });
    let pipeline = device.create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
        label: None,
        layout: None,
        module: &module,
        entry_point: None,
        compilation_options: Default::default(),
        cache: None,
    });
    let buffer = |contents: &[u8], usage| {
        device.create_buffer_init(&wgpu::util::BufferInitDescriptor {
            label: None,
            contents,
            usage,
        })
    };
    let zeros = vec![0; 64 * count];
    let buffers: Vec<_> = inputs
        .into_iter()
        .chain([&zeros[..]])
        .map(|bytes| buffer(bytes, Usage::STORAGE | Usage::COPY_SRC))
        .collect();
    let entries: Vec<_> = (0..)
        .zip(&buffers)
        .map(|(binding, buffer)| wgpu::BindGroupEntry {
            binding,
            resource: buffer.as_entire_binding(),
        })
        .collect();
    let group = device.create_bind_group(&wgpu::BindGroupDescriptor {
        label: None,
        layout: &pipeline.get_bind_group_layout(0),
        entries: &entries,
    });
    let (mut encoder, readable) = (
        device.create_command_encoder(&Default::default()),
        buffer(&zeros, Usage::MAP_READ | Usage::COPY_DST),
    );
    let mut pass = encoder.begin_compute_pass(&Default::default());
    pass.set_pipeline(&pipeline);
    pass.set_bind_group(0, &group, &[]);
    pass.dispatch_workgroups(count as u32, 1, 1);
    drop(pass);
    encoder.copy_buffer_to_buffer(&buffers[3], 0, &readable, 0, zeros.len() as u64);
    queue.submit([encoder.finish()]);
    readable.map_async(wgpu::MapMode::Read, .., Result::unwrap);
    device.poll(wgpu::PollType::wait_indefinitely()).unwrap();
    let bytes = readable.get_mapped_range(..).unwrap();
    bytes.chunks(64).map(bytemuck::pod_read_unaligned).collect()
}

const COUNT: usize = 50;

type Objects = (Vec<Motor<f32>>, Vec<Circle<f32>>, Vec<Sphere<f32>>);

fn objects() -> Objects {
    let xyz = |seed: usize| [1.3_f32, 2.1, 3.7].map(|rate| (rate * (seed + 1) as f32).sin());
    let motors: Vec<_> = (0..COUNT)
        .map(|k| Motor::new(Rotation::from_axis_angle(xyz(k), k as f32).unwrap(), xyz(k + 60)))
        .collect();
    let circles: Vec<_> =
        (0..COUNT).map(|k| Circle::new(xyz(k + 7), xyz(k + 13), 0.8).unwrap()).collect();
    let spheres: Vec<_> = (0..COUNT).map(|k| Sphere::new(xyz(k + 23), 1.2).unwrap()).collect();
    (motors, circles, spheres)
}

#[test]
fn the_device_takes_exponentials_logarithms_and_roots() {
    let (motors, circles, spheres) = objects();
    let shader = Shader::new(Target::Wgsl).operations([""; 0]).kernels(["functions"]);
    let inputs = [
        bytemuck::cast_slice(&motors),
        bytemuck::cast_slice(&circles),
        bytemuck::cast_slice(&spheres),
    ];
    for (k, answer) in
        run(cga().shader(&shader).unwrap() + FUNCTIONS, inputs, COUNT).iter().enumerate()
    {
        let expected = functions::<f64>(motors[k].cast(), circles[k].cast(), spheres[k].cast());
        approx::assert_abs_diff_eq!(
            answer[..],
            expected.cast::<f32>().to_array()[..],
            epsilon = 1e-4
        );
    }
}

#[test]
fn the_device_agrees_with_the_cpu_through_the_same_bytes() {
    let (motors, circles, spheres) = objects();
    let shader =
        Shader::new(Target::Wgsl).types(["Motor", "Circle"]).kernels(["probe", "move_point"]);
    let inputs = [
        bytemuck::cast_slice(&motors),
        bytemuck::cast_slice(&circles),
        bytemuck::cast_slice(&spheres),
    ];
    let answers = run(cga().shader(&shader).unwrap() + MAIN, inputs, COUNT);
    for (k, answer) in answers.iter().enumerate().skip(1) {
        let motor = motors[k] * motors[0].reverse();
        let (probed, is_near) =
            probe(spheres[k], motor.transform_point([0.1, 0.2, 0.3]), motor.e23());
        let expected =
            [&motor.transform(circles[k]).to_array()[..], &probed, &[f32::from(is_near)]].concat();
        approx::assert_abs_diff_eq!(answer[..], expected[..], epsilon = 1e-4);
    }
    assert!(
        answers.iter().any(|answer| answer[15] == 1.0)
            && answers.iter().any(|answer| answer[15] == 0.0)
    );
}
