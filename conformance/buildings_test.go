package conformance_test

// A building is a set of inputs without a place. Between them, the buildings reach every rule.
type building struct{ name, inputs string }

var buildings = []building{
	{"two-storey house", house},
	{"bungalow", house + bungalow},
	{"heavy row house", house + rowHouse},
	{"house on a headland", house + headland},
	{"warehouse", warehouse},
	{"arena on a hill", warehouse + arena},
	{"office block", warehouse + office},
}

const house = `
site.terrain=rough site.Sa=0.3
building.height=8 building.width=12 building.depth=9 building.storeys=2 building.floors_supported=1
building.weight=normal building.openings=small building.panel_height=2.7
roof.width=9 roof.length=12 roof.slope=22 roof.mean_height=7 roof.eave_to_ridge=1.8
part9.floor.engineered_on_prescriptive=true part9.floor.live_load=1.9
part9.application.light_frame=true part9.application.planes_braced=true part9.application.member_spacing=400
part9.application.clear_span=9 part9.application.roof_deflection_ok=true part9.application.roof_area=130
part9.platform.single_dwelling=true
part9.attic.limited_access=true part9.attic.dead_load=0.25 part9.attic.live_load=0.15
part9.deflection.member=roof part9.deflection.ceiling=plaster_or_gypsum part9.deflection.span=4.5 part9.deflection.computed=10
part9.footing.soil=dense_sand_or_gravel part9.footing.width=0.5 part9.footing.pressure=60 part9.footing.water_depth=0.4
part9.footing.stratum_soil=soft_clay part9.footing.stratum_depth=0.6
part9.earth.depth=2 part9.earth.drained=false part9.earth.surcharge=2.4
part9.glass.distance_to_open=300
pane.front.use=window pane.front.glass=annealed_ig pane.front.thickness=4 pane.front.area=1.4
pane.door.use=door pane.door.glass=tempered pane.door.thickness=5 pane.door.area=1.6
part9.ties.resistance=3.2
part9.sheathing.use=roof part9.sheathing.material=wood_panel part9.sheathing.thickness=12.5 part9.sheathing.fastener=staple
part9.sheathing.fastener_length=51 part9.sheathing.fastener_diameter=1.6 part9.sheathing.fastener_head=11
part9.anchorage.bolt_diameter=12.7 part9.anchorage.bolt_spacing=1.2 part9.anchorage.bolts_per_panel=2
part9.anchorage.end_distance=0.3 part9.anchorage.panel_end_distance=0.3 part9.anchorage.embedment=120
part9.roof_sheathing.board_width=184 part9.roof_sheathing.ends_staggered=true
part9.cladding.withdrawal_strength=1.1 part9.cladding.shear_strength=1.6
part9.cladding.withdrawal_load=0.15 part9.cladding.shear_load=0.1
part9.weight.floors=0.5 part9.weight.partitions=0.4 part9.weight.roof=0.5 part9.weight.walls=0.35
part9.weight.masonry=1.8 part9.weight.stone=3
part9.spaces.principal_residence=true part9.spaces.measured_area=11 part9.spaces.closet_area=1.2
part9.combination_room.wall_area=9 part9.combination_room.opening_area=4 part9.combination_room.doors_or_windows=false
part9.combination_room.bedroom=false part9.barrier_free.building_type=detached_house
part9.grab_bars.bathroom_walls=wood_studs part9.grab_bars.water_closet=true part9.grab_bars.shower=true part9.grab_bars.bathtub=false
band.framing=WSP-B band.gypsum=installed band.sheathing=continuous band.length=12 band.count=2 band.spacing=8.8
band.provided=4.8 band.width=1 band.widest_spacing=8.8 band.panel_gap=4 band.end_distance=0.6
band.shortest_panel=1.2 band.corner_panel=0.6
band.upper.storey=R band.inner.storey=R band.inner.framing=GWB-B band.inner.both_sides=true band.inner.mixed_with=WSP-A
band.main.storey=R+1F band.main.above=upper band.cellar.basement=true band.cellar.above=main
cripple_wall.rear.supports=main cripple_wall.rear.height=0.9 cripple_wall.rear.length=5 cripple_wall.rear.bracing=wood_sheathing
cripple_wall.rear.provided=5 cripple_wall.rear.gypsum=omitted_blocked cripple_wall.rear.veneer=false
cripple_wall.rear.sill_length=2.5 cripple_wall.rear.band_length=7.5 cripple_wall.rear.plate_lap=1.2
cripple_wall.rear.first_bolt=250 cripple_wall.rear.second_bolt=850
porch.projection=3 porch.plan_dimension=9 porch.supports_floor=false porch.framing_spacing=400 porch.tied_in=true
garage.attached=true garage.wall_supports_floor=false garage.depth=6.5 garage.floors_above=1 garage.back_braced=0.6 garage.sides_braced=0.3
setback.band_distance=5 setback.band_qualifies=true band.shortest_in_stack=1.2
`

const bungalow = `
site.class=C site.Sa=0.8 building.height=4.5 building.storeys=1 roof.mean_height=3.6
band.method=simplified band.main.storey=R
part9.sheathing.use=subfloor part9.sheathing.material=board_lumber part9.sheathing.board_width=140
part9.sheathing.fastener=screw part9.sheathing.fastener_diameter=3.5
`

// The row house stands against a large flat-roofed neighbour.
const rowHouse = `
site.terrain=open site.Sa=0.6 building.height=11 building.storeys=3 building.floors_supported=2 building.weight=heavy
roof.slope=0 roof.eave_to_ridge=0 roof.obstruction_height=0.9 part9.application.obstruction_spacing=9
step.height=2.6 step.x=1 step.upper_slope=1 step.upper_width=24 step.upper_length=30
band.method=alternative band.main.storey=R+2F
part9.sheathing.use=braced_wall part9.sheathing.material=gypsum part9.sheathing.fastener=roofing_nail
part9.sheathing.fastener_diameter=3.2 part9.sheathing.light_roof_only=false
`

// No place in some provinces' tables is this windy, so the pressure is given. Only the doors are glazed.
const headland = `
site.terrain=open site.q_50=0.9 pane.front.use=door
`

const warehouse = `
site.terrain=open
building.height=12 building.width=160 building.depth=110 building.openings=large
building.internal_volume=100000 building.opening_area=20 building.dominant_opening_height=3
roof.width=110 roof.length=160 roof.slope=1 roof.mean_height=8 roof.exposure=rural
roof.obstruction_height=0.9 roof.obstruction_distance=20 roof.T_in=15 roof.U=0.3
step.height=4 step.x=1.5 step.upper_width=30 step.upper_length=60 step.upper_parapet=0.8 step.upper_slope=8
step.upper_slippery=true step.upper_run=15 step.case2_width=60 step.case2_length=90 step.case3_width=30 step.case3_length=90
corner.height=3 corner.x=1 corner.upper_width=15 corner.upper_length=30
projection.height=2.5 projection.length=7 projection.x=0.5
wind.z=6 wind.element_height=5 wind.area=4 parapet.height=0.9 guard.below_roof=1
load.D=40 load.L=25 load.S=60 load.W=-30 load.E=18 load.C=50 load.C_thrust=5 load.Cd=20 load.C7=30
load.H=4 load.P=2 load.T=3 load.D_soil=10 load.soil_depth=1.5 load.reversible=true combo.resistance=300
seismic.dead=14000 seismic.storage=9000 seismic.partition_area=400 seismic.tanks=100
`

const arena = `
building.importance=high building.height=16 building.width=70 building.depth=40
roof.width=40 roof.length=70 roof.slope=35 roof.mean_height=12 roof.slippery=true roof.exposure=north_of_treeline
arch.rise=8 arch.span=40 arch.edge_slope=44 arch.x30=14.5 arch.x=9 arch.y=4 arch.slope=18 arch.peak_slope=12 arch.mean_slope=22
valley.x=2 valley.width=20 hill.shape=ridge hill.height=50 hill.length=150 hill.x=20
`

const office = `
design.limit_state=sls site.terrain=rough building.height=45 building.width=40 building.depth=25 building.frequency=1.1
building.openings=non_uniform wind.z=30 roof.width=25 roof.length=40 roof.mean_height=36
step.height=9 step.relief=true step.gap=1 step.Cws=0.75
arch.rise=2 arch.span=25 arch.edge_slope=18 arch.x=6 arch.y=2 arch.slope=9
`
