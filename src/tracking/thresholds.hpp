// Every number that steers a solve, with its reason. Those that depend on the dimension are in
// tactics.hpp. Lengths and states are in the solver's units, in which they are of order 1.
#pragma once

#include <array>
#include <cmath>

#include "dg/physics.hpp"
#include "optimize/pseudo_time.hpp"

namespace rankine::tracking::thresholds {

using Schedule = optimize::March;

namespace start {
/// The law's added dissipation while shocks travel through the fixed mesh: all waves are damped.
constexpr double added_dissipation = 2;
/// The start-up need only put the shocks within an element of their places.
constexpr Schedule first_order = {1, 1e-3, 200};
/// A shock on a line crosses one element every few steps, and steps are cheap.
constexpr Schedule first_order_on_line = {1, 1e-3, 2000};
/// A projection is linear.
constexpr Schedule projection = {1, 1e-12, 3};
/// This viscosity smears a shock over several elements. It falls by the ratio from stage to stage.
constexpr double first_viscosity = 0.5, viscosity_ratio = 3;
constexpr Schedule viscous = {10, 1e-6, 100};
/// A restart whose data have changed by more must find its shocks anew.
constexpr double largest_data_change = 0.025;
}  // namespace start

/// From a solution on a cut mesh to that for other data, at the same degree.
namespace continuation {
/// Of the data: some 3° of incidence. Shocks that move further are sooner found anew.
constexpr double largest_change = 0.06;
/// The faces are as good as on the waves after a whole step that leaves this |r| / |R|, and that
/// gains less than this part.
constexpr double feasible = 0.15, quiet_gain = 0.3;
constexpr int most_steps = 7;
/// Newton's method gets this many steps in a row that gain little. Failing costs a fresh start.
constexpr int idle_steps = 2;
/// The error estimate may be this many times that of the last fresh start. Those of fresh starts a
/// few degrees apart differ by a factor of 3 themselves.
constexpr double most_loss = 4;
/// A captured flow's mesh does not follow its waves and layers, and is made anew at this loss.
constexpr double most_captured_loss = 1.3;
/// Steps along the tangent are halved until they lower the estimate, up to so many times.
constexpr int halvings = 2;
}  // namespace continuation

namespace precursor {
/// Ratios of pressures, under which tetrahedra capture a shock: if only forces are wanted, and
/// after tracking has failed. A stronger one would leave a negative pressure.
constexpr double weak_shock = 2.5, moderate_shock = 4;
/// On so few, one weak shock is tracked all the same, which gives several more digits.
constexpr int few_tetrahedra = 500;
/// A wall that meets a plane of symmetry this near to a right angle, in radians, is a round nose.
constexpr double square = 0.05;
/// The gas spans no more about a corner that a layer stays attached to.
constexpr double sharpest_shoulder = 1.5 * M_PI + square;
/// With more than this part of the cut cells inverted, the long search that mends them is hopeless.
constexpr double most_inverted = 0.05;
/// A mended cell with less min det J / max det J would invert at the first step.
constexpr double least_evenness = 5e-3;
/// Behind a strong normal shock, air has this part of its pitot pressure.
constexpr double shock_part = 0.95;
/// With a γ that is further off, a captured shock is a tenth of its layer out of place.
constexpr double gamma_miss = 0.02;
}  // namespace precursor

namespace fixed_mesh {
constexpr Schedule smooth = {10, 1e-8, 60};
/// A captured shock needs a gentle start, and Newton's method may not finish for it.
constexpr double capture_courant = 0.5, capture_tolerance = 1e-6;
constexpr int capture_steps = 200, capture_steps_on_line = 1000;
}  // namespace fixed_mesh

/// The rounds of a flow whose waves are captured.
namespace rounds {
/// The law's added dissipation: the flux of Lax and Friedrichs, and its form for viscous gas.
constexpr double added_dissipation = 3, viscous_dissipation = 4;
/// Strong enough that the cell ahead of a shock at Mach 50 keeps a pressure.
constexpr dg::Capturing capturing = {0.02, 5};
/// A step that changes the state by less leaves the rest to the last round's Newton steps.
constexpr Schedule march = {10, 1e-10, 80, 2e-3};
constexpr int most_steps_to_improve = 25;  ///< Once there is an answer. Most rounds take under 12.
constexpr int most_failures = 3;  ///< In a row. A shock or a bubble may need more steps to arrive.
constexpr double subsonic_defect = 4;  ///< See March::most_defect. Such flow has no shock to creep.
constexpr int idle_steps = 8;    ///< Of Newton's method at the end. A new mesh costs about as many.
constexpr double growth = 1.45;  ///< Of the vertices. Less would hide the error in the noise.
constexpr double least_growth = 1.05;  ///< So that a failed round's mesh is not made again.
constexpr double most_nodes = 22000;   ///< Of the solution, unless a tolerance is given.
/// Of the change in the loads on the walls: what ends the rounds; what shows the layers to be
/// found; what draws a warning; and what is no answer.
constexpr double viscous_tolerance = 6e-3, inviscid_tolerance = 2e-3, found = 0.12;
constexpr double doubtful_change = 0.015, worst_change = 0.05;
constexpr int most_linear_rounds = 6;
/// On the walls' extent: what one mesh for guessed layers resolves, and its rise with each more.
constexpr double first_reynolds = 1e4, reynolds_growth = 10;
constexpr double near = 4;  ///< Degree 2 hands on at this many times the tolerance.
}  // namespace rounds

namespace newton {
/// Of |r| on a thousand elements or fewer: a hundred times its rounding error.
constexpr double tolerance = 1e-11, elements = 1000;
constexpr int most_steps = 20;
/// The far field's vortex is a small part of the lift, so it needs few digits, and gains one a
/// round. This is over the size of the body.
constexpr double vortex_tolerance = 5e-4;
constexpr int vortex_rounds = 6;
constexpr double courant = 1e10;
/// Where r_u is nearly singular, r = 0 on a fixed mesh may be far from the tracked state. It is
/// refused if |R| grows by this factor, and past this.
constexpr double most_loss = 1.5, exact = 1e-9;
/// The least γ of steps that move the nodes. With less, those in smooth flow would travel further
/// than the linearization holds.
constexpr double regularization = 1e-2;
/// They end once so many in a row have not halved |r|.
constexpr int idle_steps = 12;
/// On a cut mesh the tolerance is no less than this, just under what is promised, since steps are
/// dear.
constexpr double cut_tolerance = 8e-11;
/// With no shock, the mesh stays fixed and the steps are all but Newton's.
constexpr double shock_free_courant = 1e4;
/// The next |r| is about this times the square of the last, so GMRES need gain no more than that.
constexpr double nonlinearity = 100;
}  // namespace newton

namespace stage {
/// The law's added dissipation at degree 1, and above that before the last stage.
constexpr double linear_dissipation = 0.5, higher_dissipation = 0.1;
constexpr int most_steps = 60, most_steps_at_degree_0 = 40;
/// A step is quiet if it gains less than this part. A stage that prepares another is asked for
/// less, but not that of degree 0, which has to find the shocks.
constexpr double quiet_gain_at_degree_0 = 0.01, quiet_gain_at_last = 0.015, quiet_gain = 0.04;
/// It must also be this long, and κ must have kept this part of its value.
constexpr double quiet_length = 0.1, steady_weight = 0.9;
constexpr int quiet_steps = 3;
/// The line search has cut a shorter step hard. A few end a feasible stage, and more any stage.
constexpr double short_length = 0.02;
constexpr int short_steps_to_settle = 3, short_steps_to_stick = 5;
/// A step is idle unless |R| falls under this part of its least value.
constexpr double idle_gain = 0.97, near_least = 1.1;
constexpr int idle_steps_to_settle = 10, idle_steps_to_stick = 15;
/// Of |r| / |R|: under these, the constraint no longer hides the objective.
constexpr double feasible = 0.1, very_feasible = 0.01;
}  // namespace stage

namespace weight {
/// κ falls to no less than this part in one step, or the mesh would lurch.
constexpr double fastest_fall = 0.3;
/// Scales ξ where all waves leave one vertex, and each needs a face drawn to it.
constexpr double space_time_softening = 5;
/// Scales ξ where there is no shock, and motion has little to gain.
constexpr double smooth_stiffening = 5;
/// Scales ξ after a repair, once the shocks are found: the mesh was too soft.
constexpr double repair_stiffening = 1.3;
/// γ starts, and stays above, this many times what would balance the objective.
constexpr double regularization = 3;
/// No motion cures the error at a singular corner, but shrinking the elements there hides it. One
/// whose error is this many times the mean is made this stiff.
constexpr double corner_error = 20, corner_stiffness = 3;
/// A damped cell would gain most by shrinking.
constexpr double damped_stiffness = 3;
}  // namespace weight

/// The stages on a mesh that was cut along the waves.
namespace aligned {
/// κ over the typical error: a cell distorts by a part of itself only to lose all of its error.
/// Under the least κ, S would be singular where the solution is exact.
constexpr double balance = 1, least_weight = 1e-4;
/// Cells in quiet flow keep this part of the typical stiffness.
constexpr double least_stiffness = 0.05;
/// With 0 each cell would count by its error, and with 1 by that over its neighbours'.
constexpr double evenhandedness = 0.7;
/// Of |R| in each cell: the solution is exact. |r| is measured against no less than the other.
constexpr double exact = 1e-10, least_residual = 1e-5;
/// A step at degree 1 that gains less is quiet. Tactics has the rest.
constexpr double first_quiet_gain = 0.08;
/// Gains fall off fast, so late in a stage more is asked, if κ shows the errors to be small.
constexpr double late_gain = 0.2, late_weight = 2e-3;
constexpr int late_steps = 6, most_steps = 15;
/// Removing a tetrahedron easily tears a shock, and costs new factors. So it may multiply |R| by no
/// more than this.
constexpr double harm_in_3d = 1.1;
/// So many short steps end a stage, which is stuck if |r| / |R| is above this.
constexpr int short_steps = 2;
constexpr double stuck = 0.5;
/// A damped wake is far denser than the precursor's, and SQP steps are too bold for that change. So
/// it first settles in pseudo-time. The tolerance is over |R|, and the other is γ of those steps.
constexpr Schedule wake_start = {3, 0.02, 40};
constexpr double wake_stiffness = 1;
}  // namespace aligned

/// Waves that are captured on a cut mesh.
namespace capture {
/// A cell counts as captured above this strength of the term.
constexpr double noticeable = 0.02;
/// Its residual counts for 1 / (1 + discount × strength), and no less than the least.
constexpr double discount = 12, least_weight = 0.1;
/// On a fixed mesh: steps in pseudo-time until |r| / |R| is this.
constexpr int most_steps = 40;
constexpr double courant = 30, feasible = 0.02;
/// Free tetrahedra differ too much in size for |r| to show when Newton's method can take over.
constexpr Schedule march = {100, 1e-10, 50, 3e-3, 12};
constexpr int most_bold_steps = 14;  ///< Before the wary dissipation. Most flows take about 5.
/// The law's added dissipation on them. With none, trailing vortices do not settle.
constexpr double added_dissipation = 0.2;
/// After a failure, with the rounds' capturing term. Cells along an edge that is too thin for them,
/// such as a fin's square one, are not stable with less. Other flows have twice the error with it.
constexpr double wary_dissipation = 2;
/// Gas that separates at an edge leaves the pressure smooth, and so the capturing term heeds the
/// entropy too. These are its weights, over the entropy of gas that has lost the stream's head.
constexpr double entropy_weight = 1.5, wary_entropy_weight = 0.6;
/// A slower stream counts as this fast, or the errors at a round nose would count as such a loss.
constexpr double least_mach = 0.6;
/// With more than this part of the cells captured, or with any and this error in the total
/// enthalpy, a wave was missed, and a finer precursor may find it.
constexpr double most_share = 0.06, most_enthalpy_error = 8e-4;
/// Tetrahedra are cut anew for that error, whatever their share, or for this one in the pitot
/// pressure.
constexpr double most_pitot_error = 2e-3;
}  // namespace capture

/// The stage that seeks the shocks among tetrahedra.
namespace search {
/// Scales ξ: between planes the error can vanish, so the mesh may be soft.
constexpr double plane_softening = 0.2;
/// The shocks are not planes unless |R| falls to this part.
constexpr double plane_gain = 0.1;
/// Scales the roughness limit. The next degree would cost ten times more than the search.
constexpr double roughness_factor = 1.5;
/// The flow lags the mesh by steps in pseudo-time, which start at this Courant number and grow.
constexpr double courant = 2, courant_growth = 1.2;
/// Tetrahedra stay squeezed beside a shock, so the distortion term gets at most this part of |R|.
constexpr double distortion_share = 0.5;
/// Edges are cut on every third idle step, once |r| / |R| is under `feasible`. New vertices need
/// some steps to find the shock, so none are made early or late in the stage.
constexpr int cut_period = 3, steps_before_cuts = 5, steps_after_cuts = 8;
constexpr double feasible = 0.15;
/// Cells with half the largest error are cut. Between planes each idle step widens that by this.
constexpr double cut_widening = 0.7;
/// If fewer than this part of the cells hold the error, it is a shock's, however small. Otherwise
/// a local error under `least_cut_error` is that of smooth flow.
constexpr double few_holders = 0.08, least_cut_error = 0.02, exact = 1e-7;
/// Edges over this many times the first mesh's are halved, in rounds, unless the flow is uniform.
constexpr double most_stretch = 1.7, uniform = 0.03;
constexpr int stretch_rounds = 3;
}  // namespace search

/// Of cells that a shock crosses.
namespace damping {
/// It is `rate` times the local error above `onset`, which smooth flow stays under.
constexpr double onset = 0.012, rate = 5;
/// Damping changes the error that it is set by, so it goes only these parts of the way in a step.
constexpr double rise = 0.5, fall = 0.25, negligible = 2e-3;
/// A cell overshoots if this much more variation would be unphysical. Its damping then grows.
constexpr double overshoot = 1.1, overshoot_growth = 2.5, least_for_overshoot = 0.2, most = 20;
}  // namespace damping

namespace repair {
/// A cell is crushed under this part of its first volume, or under this quality of shape.
constexpr double least_volume = 0.03, least_shape = 0.25, least_shape_in_3d = 0.15;
constexpr double least_length = 0.1;  ///< The same for a segment.
/// Flattening a shock squeezes each tetrahedron that has all its vertices on it. Those go early.
constexpr double least_volume_on_jump = 0.2;
/// A relative jump above this is worth keeping.
constexpr double jump = 0.05;
/// min det J / max det J, under which a cell is straightened, and up to which.
constexpr double least_evenness = 0.05, restored_evenness = 0.15;
constexpr std::array<double, 3> straightenings = {0.3, 0.6, 1.0};
/// No edit leaves a worse shape than the least, and none is preferred for one better than the good.
constexpr double least_new_shape = 0.15, good_shape = 0.5;
/// A flip keeps every vertex, so it is preferred to a collapse, if it gains this much.
constexpr double flip_gain = 1.3, flip_preference = 5, flip_preference_in_3d = 3;
/// Cells that needed repair stiffen by these factors, so that a run of repairs dies out.
constexpr double stiffening = 3, new_cell_stiffening = 1.5, most_stiffness = 1e3;
/// A cell stands in the way of a shock if its distortion is this part of |R| and steps gain under
/// `stalled_gain`. One that is as stiff as `tried` has been taken for such before.
constexpr double obstacle_share = 0.4, stalled_gain = 0.03, tried = 3;
/// A repair that multiplies |R| by `harm` has removed what the flow needs, and is undone. One that
/// multiplies it by `upset` is followed by a short step.
constexpr double harm = 3, upset = 1.2, upset_regularization = 0.3;
/// How far a boundary face may stray from its curve, over its length.
constexpr double largest_gap = 2e-3;
constexpr int gap_rounds = 6;
/// A kink would draw refinement without end, so cells stay above this part of the smallest given.
constexpr double least_boundary_size = 0.7;
/// A field is drawn to its mean, by this factor at a time, until it has this margin.
constexpr double field_shrinking = 0.7, field_margin = 1.25;
}  // namespace repair

namespace roughness {
/// A local error above this over p + 1 means that a shock crosses the element. A fan keeps a large
/// one on any mesh, so elements at a corner have no limit and their neighbours a higher one.
constexpr double limit = 0.036, limit_near_corner = 0.15;
/// Scales them for the deviation, which does not seek the least residual.
constexpr double deviation_factor = 3;
/// The flux that a local error is measured against is at least this, for scalar laws near u = 0.
constexpr double least_flux = 0.5;
}  // namespace roughness

/// A face is tracked if its jump is this strong, and meets Rankine and Hugoniot's condition to
/// this.
namespace tracked {
constexpr double strength = 0.02, imbalance = 0.05;
/// With no flux, nothing but its size tells a jump in the data from an error.
constexpr double data_jump = 0.3;
/// In a gas, the normal Mach number must pass through 1, to within this part of its change; or
/// else the jump in entropy and enthalpy must be this part of the whole, as on a slip line.
constexpr double lax = 0.5, slip = 0.3;
}  // namespace tracked

namespace checks {
/// A state that differs by more from the stream, or a wave rate under minus this, is no rounding.
constexpr double disturbed = 0.02;
/// A jump above this has not faded, and is no error of the polynomials.
constexpr double strong = 0.15;
/// Gas stagnates on a wall that faces the stream with this cosine, under this Mach number.
constexpr double head_on = 0.94, still = 0.15;
/// Of the stagnation pressure. A cone of still gas is 3% off or more; degree 1 may be too.
constexpr double pitot_warning = 0.005, pitot_fault = 0.02, low_degree = 4;
/// Over c_p: what the mean of an element may lack, and what a wall may gain within one.
constexpr double entropy = 0.02, wall_entropy = 0.05;
/// Of WallErrors::mean.
constexpr double wall_warning = 0.05, wall_fault = 0.12;
/// A Reynolds number on the body above which transition is likely.
constexpr double laminar = 1e6;
/// In K. Above it, ions hold over 1% of the enthalpy of thin air.
constexpr double ionized = 9000;
/// A stream at the fits' lower end dips under it by the solution's error.
constexpr double coldest_part = 0.9;
}  // namespace checks

namespace refinement {
/// By degree. A coarse mesh of a smooth body meets these, so they refine only what is poorly
/// resolved.
constexpr std::array<double, 5> default_tolerance = {HUGE_VAL, 5e-3, 3e-4, 2e-5, 5e-6};
/// The default tolerance is given a few rounds on a mesh with few solution nodes, as long as each
/// round leaves at most this part of the estimate. One that was asked for is given more.
constexpr int default_rounds = 4, default_nodes = 2400, default_nodes_if_cut = 1500,
              asked_rounds = 30;
constexpr double least_gain = 0.8;
/// The part of the squared estimate that a round refines: what it must lose, within these bounds.
constexpr double least_share = 0.5, most_share = 0.8;
constexpr double round_share = 0.7;  ///< Of the estimate itself, for adaptation.rounds.
/// Above degree 1, a stagnation pressure that is further off shows ripples in the shock, which the
/// estimate hardly sees. It gets so many rounds.
constexpr double pitot_error = 1e-3;
constexpr int pitot_rounds = 2;
/// In those, a cell's error counts by this power of its pressure over its total pressure.
constexpr double stillness_power = 8;
/// A layer of hot gas along a wall has no wave to cut along, and drives a polynomial's density
/// under zero. Above degree 1, an element is halved if log ρ − log p / γ changes by more in it.
constexpr double entropy_change = 0.9;
constexpr int boundary_rounds = 2;  ///< For the curved boundary alone, before the last solve.
}  // namespace refinement

/// Refinement toward the accuracy that is asked of the outputs.
namespace accuracy {
/// The part of the error that a round's cells hold, and the most that they are of all cells.
constexpr double least_share = 0.5, most_share = 0.85, most_marked = 0.25;
/// The shares about a singular vertex, over the least that is refined; and how often its cells may
/// then be halved again.
constexpr double singular = 12, most_levels = 4;
constexpr double spread = 30;  ///< So many equal shares call for a higher degree.
/// A round's solve takes about this many times as long as its error bars.
constexpr double solving = 3;
/// One more round of the first solve, its last steps and its bars take as long as so many rounds.
constexpr double rounds_to_end = 4;
/// Of a captured flow's cells in a round; and what a cell's size may be multiplied by.
constexpr double least_growth = 1.2, most_growth = 1.8, least_resizing = 0.25, most_resizing = 1.2;
/// The first tetrahedra are mostly where they do nothing for the forces.
constexpr double most_resizing_in_3d = 1.6;
/// Of a time limit, what is kept for the error bars and the files.
constexpr double reserve = 0.15;
constexpr int most_rounds = 16;
/// The goal of free tetrahedra if none is given: for the forces alone, and for the whole flow.
constexpr double unasked_for_forces = 0.01, unasked = 3e-3;
/// Inviscid triangles whose mesh leaves a wider bar on the force get the first of those goals.
constexpr double widest_unasked = 0.02;
/// Tetrahedra get it if the pressure at a probe is more in doubt.
constexpr double doubtful_probe = 0.01;
/// Elements, above which a goal that is only a default is given up. Tetrahedra that track a shock
/// cost far more.
constexpr int most_unasked = 2000, most_unasked_tracked = 1500;
/// The finest free tetrahedra give the answer, unless their bars are this many times the narrowest.
constexpr double scatter = 2.5;
constexpr int most_idle = 3;  ///< Rounds in a row that fail, or that give no better answer.
constexpr double gain = 0.8;  ///< A round that leaves this part of the force's bar is not idle.
}  // namespace accuracy

/// The stages of a viscous gas.
namespace layers {
/// Pseudo-time steps from the guessed boundary layer. The tolerance is over |R|.
constexpr Schedule start = {30, 0.05, 40};
/// Where no SQP step follows.
constexpr double fixed_tolerance = 3e-3;
/// The nodes stay fixed unless a shock has this ratio of pressures. A weaker one does no harm a
/// little out of place, and the waves from the layer would draw the nodes astray.
constexpr double moving_shock = 2;
/// γ of those steps.
constexpr double stiffness = 1;
/// SQP steps have only to bring the shock to its new place, and end once one gains less than this.
constexpr double quiet_gain = 0.15;
/// But there are so many at least. The objective hardly sees the last ripples, which a stagnation
/// point's heating does.
constexpr int least_steps = 5;
/// What a cell of the layers counts for in the objective. With more, the optimizer would ripple the
/// shock to ease their errors.
constexpr double share = 0.05;
/// By degree: of the relative error on any face of the walls.
constexpr std::array<double, 5> tolerance = {HUGE_VAL, 5e-2, 1.5e-2, 1e-2, 3e-3};
/// A round refines the faces that have this part of it, so that few rounds follow.
constexpr double marked = 0.6;
/// Refinement toward that ends after so many rounds, or above so many nodes of the solution.
constexpr int rounds = 6, most_nodes = 12000;
}  // namespace layers

/// The stages of the paper's formulation.
namespace deviation {
constexpr int most_steps = 150;
/// A jump at the very centre of an element draws both its faces alike, and they would crush it. So
/// the nodes start off by this part of an element.
constexpr double asymmetry = 0.05;
/// Triangles as stiff as they are meant to end would hardly reach a shock, so they start softer.
constexpr double first_softness = 0.1, hardening = 1.5;
constexpr int soft_steps = 20;
/// Where data or the flux jump, the minimum is a kink, which only an exact search can find.
constexpr int sections = 2, sections_on_line = 12;
constexpr double least_regularization = 1e-10;
/// The deviation is taken to be at least this, where it sets a scale.
constexpr double least = 1e-3;
/// A step is quiet if it gains less than this part: before the last degree, and at it.
constexpr double quiet_gain = 1e-3, last_quiet_gain = 1e-4, last_quiet_gain_on_line = 1e-13;
constexpr double optimality = 1e-6, optimality_on_line = 1e-12, feasible = 1e-9;
constexpr double short_length = 1e-3;
constexpr int short_steps = 6;
/// A stage that ends with a larger |r| is stuck.
constexpr double stuck = 0.01, stuck_on_line = 0.1;
/// The deviation falls toward an aligned mesh only from within this part of an element.
constexpr double trusted_motion = 0.4;
}  // namespace deviation

namespace krylov {
/// Later iterations gain less than a new linearization does.
constexpr int most_iterations = 50;
constexpr double tolerance = 1e-2;
/// The deviation stays large at its minimum, and needs more.
constexpr int most_iterations_for_deviation = 200;
constexpr double tolerance_for_deviation = 1e-5;
}  // namespace krylov

/// A step may take a state this part of the way to the edge of the admissible set.
constexpr double sqp_reach = 0.8, pseudo_time_reach = 0.5;

}  // namespace rankine::tracking::thresholds
