# The section on what engines do.

echo "## What engines do"
echo
echo "Each table is measured on the lesson that is named. The first row is the fault."
echo
echo "\`bicubic\`, where the reference has the map at its full size, and \`pixel-art\`, where its texels are squares."
echo
errors bicubic objects.picture.sampler.mag=linear,bicubic,catmull-rom --motion
errors pixel-art objects.picture.sampler.mag=nearest,linear,pixel-art --motion --step 3
echo "\`sparkle\`, as it is and then with \`pbr\`, where both methods widen the highlight so much that the error rises."
echo
errors sparkle objects.floor.material.specular_antialiasing=none,toksvig --motion
errors sparkle objects.floor.material.specular_antialiasing=none,derivatives,toksvig --motion \
    --set 'objects.floor.material={shading="pbr",roughness=0.25}'
echo "\`stochastic\`. This is one frame, which is noisy; its gain is in the mean of many."
echo
errors stochastic 'objects.floor.sampler={implementation="hardware"},{implementation="shader"},{implementation="stochastic"}' --motion
echo "\`soft-cut-outs\`, where the reference blends."
echo
errors soft-cut-outs objects.leaves.material.alpha=mask,hashed --motion --step 2
echo "The same with MSAA."
echo
errors soft-cut-outs objects.leaves.material.alpha=mask,hashed,coverage --motion --step 3
echo "\`distance-fields\`, with 48² texels and then with 256²."
echo
errors distance-fields 'objects.sign={material.distance_field=false},{material.distance_field=true},{storage.opacity.max_size=256}' --motion
echo "\`filtered-patterns\`: the checker, and then the noise."
echo
errors filtered-patterns objects.floor.procedural.filtered=false,true --motion
errors filtered-patterns objects.floor.procedural.filtered=false,true --motion --step 3
echo "\`gutters\`, against a reference with a gutter."
echo
errors gutters objects.floor.mapping.gutter=0,2,16 --motion --step 2
echo "\`box-projection\`."
echo
errors box-projection 'objects.floor.reflection={box=[[0,0,0],[0,0,0]]},{box=[[-2,0,-2],[2,2,2]]}' --motion
echo "\`cascades\`, with as many texels in each row."
echo
errors cascades 'shadows={cascades=1,resolution=1024},{cascades=4,resolution=512}' --motion
echo "\`variance-shadows\`. Its sun is small, so any wide edge counts as error."
echo
errors variance-shadows 'shadows={filter="pcf"},{filter="variance"},{filter="variance",leak_cutoff=0.5}' --motion
echo "\`hex-tiling\`, \`triplanar\` and \`detail-maps\` make different pictures, and so have no error."
echo
costs hex-tiling objects.ground.mapping.tiling=plain,hex-blended,hex
costs triplanar objects.rock.mapping.source=planar,box,triplanar
costs detail-maps 'objects.wall.material={detail_color_map="none",detail_normal_map="none"},{detail_blend="average"},{detail_blend="gradients"}' --step 2
